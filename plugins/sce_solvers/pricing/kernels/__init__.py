"""The compiled searches over committees."""
