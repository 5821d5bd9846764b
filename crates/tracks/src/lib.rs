//! Reads GPS tracks and curves from the files that people have.
