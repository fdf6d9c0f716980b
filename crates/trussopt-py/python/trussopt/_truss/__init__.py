"""The sizing of trusses."""
