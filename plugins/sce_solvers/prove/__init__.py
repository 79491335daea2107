"""The two exact searches that price their way to a proof."""
