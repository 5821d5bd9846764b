//! The README's commands print what it shows.

use crate::support::{run_in, workspace};

#[test]
fn the_readme_shows_real_output() {
    let readme = std::fs::read_to_string(workspace().join("README.md")).unwrap();
    let blocks =
        readme.split("```console\n").skip(1).map(|block| block.split("```").next().unwrap());
    let mut count = 0;
    for example in blocks.flat_map(|block| block.split("$ ").skip(1)) {
        let (command, shown) = example.split_once('\n').unwrap();
        let words = command
            .strip_prefix("cargo run --release -- ")
            .or(command.strip_prefix("frechet "))
            .unwrap();
        assert_eq!(run_in(&workspace(), words).out, shown, "{command}");
        count += 1;
    }
    assert!(count > 0);
}
