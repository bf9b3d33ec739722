//! A program of its own, since it changes the working folder.

use std::env;
use std::path::Path;

use plumbline_project::{Location, Project, Settings};

#[test]
fn relative_paths_follow_the_working_folder() {
    let (project, start) = (Project::new(Settings::default()), env::current_dir().unwrap());
    for folder in [start.join("src"), start.join("tests")] {
        env::set_current_dir(&folder).unwrap();
        assert_eq!(project.file(Path::new("a.json")).absolute, folder.join("a.json"));
        assert_eq!(Location::of_path(&folder.join("a.json")).to_string(), "a.json");
    }
}
