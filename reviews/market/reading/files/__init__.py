"""From bytes to sheets of text cells: archives, encodings and file formats."""
