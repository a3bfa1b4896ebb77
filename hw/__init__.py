"""One thin driver for each part, beside its stand-in. Internal: not a public interface."""
