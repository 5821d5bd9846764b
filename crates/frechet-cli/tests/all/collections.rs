//! `matrix` and `nearest`.

use serde_json::json;

use crate::support::Folder;

fn folder() -> Folder {
    Folder::with(&[
        ("trips/t10.csv", "x,y\n0,3\n9,3\n"),
        ("trips/t2.csv", "x,y\n0,0\n9,0\n"),
        ("trips/.hidden", "junk"),
        ("=many.csv", "id,x,y\na,0,1\nb,0,2\na,9,1\nb,9,2\n"),
    ])
}

#[test]
fn the_matrix_is_labelled_in_natural_order() {
    let folder = folder();
    let expected =
        "track,trips/t2.csv,trips/t10.csv\ntrips/t2.csv,0.0,3.0\ntrips/t10.csv,3.0,0.0\n";
    assert_eq!(folder.run("matrix trips --measure classic").out, expected);
    folder.json("matrix =many.csv --references trips --id id --measure classic -o m.csv");
    assert!(folder.read("m.csv").ends_with("\n'=many.csv#a,1.0,2.0\n'=many.csv#b,2.0,1.0\n"));
    folder.json("matrix trips --measure classic -o m.npy");
    assert_eq!(folder.json("info m.npy")["tracks"][0]["last"], json!([3.0, 0.0]));
    assert_eq!(folder.json("matrix trips/t2.csv")["distances"], json!([[4.5]]));

    folder.write("trips/t3.csv", "x,y\n0,0\n1,oops\n");
    folder.refuses("matrix trips -o new.csv", &["t3.csv", "line 3"]);
    assert!(!folder.path("new.csv").exists());
}

#[test]
fn nearest_takes_a_count_or_a_leash() {
    let folder = folder();
    let names = |words: &str| {
        let answer = folder.json(&format!(
            "nearest =many.csv#a trips =many.csv --id id --measure classic {words}"
        ));
        Vec::from_iter(
            answer["neighbours"]
                .as_array()
                .unwrap()
                .iter()
                .map(|near| near["name"].as_str().unwrap().to_owned()),
        )
    };
    assert_eq!(names("--seed 0"), ["=many.csv#a"]);
    assert_eq!(names("-k 2"), ["=many.csv#a", "trips/t2.csv"]);
    assert_eq!(names("--leash 1"), ["=many.csv#a", "trips/t2.csv", "=many.csv#b"]);
}

#[test]
fn a_budget_works_with_within_and_clean() {
    let folder =
        Folder::with(&[("p.csv", "x,y\n0,0\n1,50\n1,0\n2,0\n"), ("q.csv", "x,y\n0,0\n1,0\n2,0\n")]);
    let within = |budget| {
        folder
            .run(&format!("within p.csv q.csv --leash 1 --measure classic --max-outliers {budget}"))
            .status
    };
    assert_eq!(["0", "1", "25%", "24%", "x"].map(within), [1, 0, 0, 1, 2]);
    folder.json("clean p.csv q.csv --measure classic --max-outliers 2 -o c.csv");
    assert_eq!(folder.read("c.csv"), folder.read("q.csv"));
    folder.refuses("distance p.csv q.csv --measure classic --engine paper", &["no algorithm"]);
}
