"""Running algorithms on one problem, within limits, and holding them to their claims."""
