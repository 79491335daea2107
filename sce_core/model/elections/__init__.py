"""Who stands, how people voted, and who can serve when."""
