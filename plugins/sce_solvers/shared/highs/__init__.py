"""Integer programmes, and running HiGHS on them so that it can always be stopped."""
