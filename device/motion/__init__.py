"""How far the device has turned since it rested on a pack."""
