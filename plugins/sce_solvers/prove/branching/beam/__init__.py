"""Building series stage by stage, and merging the beginnings that the same can follow."""
