"""Tone, cues and speech, mixed into one stream."""
