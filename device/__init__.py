"""The firmware. Its public interface is the `blade` command; these modules are internal."""
