//! `count` and `select`.

use serde_json::json;

use crate::support::Folder;

#[test]
fn one_set_or_two() {
    let folder = Folder::with(&[
        ("a.csv", "x,y\n0,0\n3,4\n9,12\n"),
        ("b.csv", "x,y\n0,1\n"),
        ("earth.csv", "lat,lon\n0,0\n0,1\n"),
    ]);
    for engine in ["auto", "paper", "naive"] {
        assert_eq!(
            folder.json(&format!("count a.csv --radius 10 --engine {engine}")),
            json!({"count": 2, "pairs": 3})
        );
        let median = json!({"distance": 10.0, "pair": [1, 2], "rank": 2, "pairs": 3});
        assert_eq!(folder.json(&format!("select a.csv --quantile 0.5 --engine {engine}")), median);
    }
    assert_eq!(folder.json("select a.csv b.csv --rank 1")["pair"], json!([0, 0]));
    assert!(folder.run("select earth.csv --rank 1").out.starts_with("Distance:    111319.49 m\n"));
    folder.refuses("count earth.csv --radius 1 --engine paper", &["cuttings need the plane"]);
    folder.refuses("select a.csv --rank 4", &["rank 4", "3 pairs"]);
    folder.refuses("select a.csv --quantile -1", &["between 0 and 1"]);
    folder.refuses("select b.csv --rank 1", &["no pairs"]);
}
