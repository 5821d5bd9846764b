//! Choices and coordinates from a fuzzer's bytes.

/// Floats that are apt to expose rounding, overflow and underflow.
const AWKWARD: [f64; 16] = [
    0.0,
    -0.0,
    1.0,
    1.0 + f64::EPSILON,
    0.1,
    0.3,
    -1.0 / 3.0,
    5e6 + 0.1,
    5e6 + 0.3,
    1e15,
    1e50,
    -1e50,
    1e-100,
    1.5e-154,
    1e-162,
    5e-324,
];

pub struct Bytes<'a>(pub &'a [u8]);

impl Bytes<'_> {
    /// The next byte, or zero at the end.
    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.byte()) % choices.len()]
    }

    /// Turns the rest into two lists of at least one point each, and tells whether their
    /// coordinates are on a grid, and not of wildly different sizes.
    pub fn two_lists(mut self, dimension: usize) -> ([Vec<f64>; 2], bool) {
        let (origin, unit) = self.pick(&[
            (0.0, 1.0),
            (0.0, 0.1),
            (5e6, 0.1),
            (0.0, 1e47),
            (0.0, 1e-90),
            (0.0, f64::NAN),
        ]);
        let (side, share) = (self.pick(&[3, 5, 16, 255]), usize::from(self.byte()));
        let coordinate = |&byte: &u8| {
            if unit.is_nan() {
                AWKWARD[usize::from(byte % 16)]
            } else {
                origin + unit * f64::from(byte % side)
            }
        };
        let mut first: Vec<f64> = self.0.iter().map(coordinate).collect();
        let points = (first.len() / dimension).max(2);
        first.resize(points * dimension, origin);
        let second = first.split_off((1 + share * (points - 1) / 256) * dimension);
        ([first, second], !unit.is_nan())
    }
}
