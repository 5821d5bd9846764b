//! Files that are too big, too deep or broken at random.

mod common;

use std::io::{self, Read};

use common::*;
use tracks::{ErrorKind, ReadOptions, read_from};

#[test]
fn endless_tokens_are_refused() {
    for (start, byte) in [("x,y\n1,", b'1'), ("<gpx><!--", b'a')] {
        let endless = start.as_bytes().chain(io::repeat(byte));
        let error = read_from(endless, "f", &ReadOptions::new()).unwrap_err();
        assert_has(&error.to_string(), "256 MiB");
    }
}

#[test]
fn deep_and_wide_files_are_refused() {
    for text in [
        format!("<gpx>{}", "<a>".repeat(1_000_000)),
        format!("g\n{}]", "[".repeat(1_000_000)),
        format!("g\nLINESTRING{})", "(".repeat(1_000_000)),
        format!("x,y\n1,2\n{}", ",".repeat(1_000_000)),
    ] {
        let error = read_with(text, &ReadOptions::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    }
}

#[test]
fn a_cut_off_gzip_file_is_an_error() {
    let bytes = gzip("1,2\n".repeat(1000));
    assert_has(&error(&bytes[..bytes.len() - 4]), "gzip");
}

#[test]
fn random_damage_gives_valid_tracks_or_one_line() {
    let samples: [Vec<u8>; 5] = [
        "Title\r\nid;time;lat;N/S;lon;E/W\n\"a\";1;51,5;N;1°;W\n# é\nb;2;;;;\n".into(),
        "1 2 3\n4 5 6\n".into(),
        "id,g\n1,\"LINESTRING Z(1 2 3,4 5 6)\"\n2,\"[[1,2,3]]\"\n".into(),
        "<gpx><trk><name>&lt;</name><trkseg><trkpt lat='1' lon='2'/></trkseg></trk></gpx>".into(),
        npy("<i2", "True", "(2, 2)", [1; 8]),
    ];
    let mut state = 1_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    let options = [ReadOptions::new(), id("1"), columns("2"), coords(tracks::Coords::LatLon)];
    for sample in samples.iter().cycle().take(30_000) {
        let mut bytes = sample.clone();
        for _ in 0..=below(4) {
            let (at, other) = (below(bytes.len()), sample[below(sample.len())]);
            match below(4) {
                0 => bytes[at] = below(256) as u8,
                1 => bytes[at] = other,
                2 => bytes.insert(at, other),
                _ => drop(bytes.remove(at)),
            }
        }
        match read_with(&bytes, &options[below(4)]) {
            Ok(file) => file.tracks().iter().for_each(|track| {
                assert_eq!(track.coordinates().len(), track.len() * track.dimension());
                assert!(track.len() > 0 && track.coordinates().iter().all(|x| x.is_finite()));
            }),
            Err(error) => assert!(!error.to_string().contains(char::is_control)),
        }
    }
}
