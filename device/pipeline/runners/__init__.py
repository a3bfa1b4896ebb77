"""The three ways to run the stages: live, in lockstep for replay, and in one process."""
