//! Points, one reproducible squared distance, circles, boxes, the Earth and vector kernels.
