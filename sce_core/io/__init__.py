"""Reading and writing files, through the formats that plugins give."""
