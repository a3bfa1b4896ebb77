"""Building blocks of spoken text: the language, formats, voices, and how long it takes to say."""
