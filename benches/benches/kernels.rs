//! The vector kernels beside their scalar equivalents. Run with `cargo bench`.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use geom::{Direction, DistanceSq, Points, Probe, Runs};
use workloads::Family;

const POINTS: usize = 1 << 16;

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let (cloud, _) = Family::Cloud.generate(POINTS, 1);
    let index = || Runs::new(black_box(cloud.as_flattened()).into(), 2).expect("valid points");
    let mut group = criterion.benchmark_group("points");
    group.throughput(Throughput::Elements(POINTS as u64));

    group.bench_function("validate, scalar", |b| {
        b.iter(|| Points::from(black_box(&cloud)).validate())
    });
    group.bench_function("validate and index, vector", |b| b.iter(index));

    // Nothing matches, and in a cloud no box can tell.
    let (runs, probe) = (index(), Probe::within(&[0.5, 0.5], DistanceSq::ZERO));
    group.bench_function("search, scalar", |b| {
        b.iter(|| black_box(&cloud).iter().position(|point| probe.matches(point)))
    });
    group.bench_function("search, vector", |b| {
        b.iter(|| runs.find(0..POINTS, Direction::Forward, black_box(probe), &mut 0))
    });
    group.finish();
    criterion.final_summary();
}
