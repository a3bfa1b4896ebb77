"""From catalog records to what a person would say. Pure text: no sound is made here."""
