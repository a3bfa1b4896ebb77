"""The USB stick job: finding files on it, importing them, and saving to it.

Start at `keeper`. It and `drives` run as root, and open no file on the stick. `worker` and the rest
run unprivileged.
"""
