//! Time, memory and growth.

use std::hint::black_box;
use std::time::Instant;

use peak_alloc::PeakAlloc;

#[global_allocator]
static ALLOCATOR: PeakAlloc = PeakAlloc;

/// What a job returned, and what it cost.
pub struct Cost<T> {
    pub value: T,
    /// The median of several runs.
    pub seconds: f64,
    /// The most that it had allocated at once, beyond its input.
    pub megabytes: f64,
}

/// Runs a job up to nine times, but stops repeating it after a third of a second.
pub fn cost<T>(mut job: impl FnMut() -> T) -> Cost<T> {
    let mut times = Vec::new();
    loop {
        let before = ALLOCATOR.current_usage();
        ALLOCATOR.reset_peak_usage();
        let start = Instant::now();
        let value = black_box(job());
        times.push(start.elapsed().as_secs_f64());
        if times.len() == 9 || times.iter().sum::<f64>() > 0.33 {
            times.sort_by(f64::total_cmp);
            let megabytes = ALLOCATOR.peak_usage().saturating_sub(before) as f64 / 1e6;
            return Cost { value, seconds: times[(times.len() - 1) / 2], megabytes };
        }
    }
}
