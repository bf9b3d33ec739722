//! `migrate --write` replaces a file, and keeps its group.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::process::Command;

use crate::project::{Project, Run};

const OWNER: u32 = 61_001;
const MEMBER: u32 = 61_002;
const TEAM: u32 = 61_003;
const OTHER_TEAM: u32 = 61_004;

#[test]
fn writing_keeps_the_group() {
    let project = Project::new(&[("s.json", r#"{"id": "urn:example:s"}"#)]);
    let (folder, file) = (project.path(""), project.path("s.json"));
    let mut command = project.command("migrate --write s.json");
    let is_root = fs::metadata(&file).unwrap().uid() == 0;
    if is_root {
        // New files in the folder get another group than the file's, as they do from a member's own main group.
        chown(&folder, None, Some(OTHER_TEAM)).unwrap();
        fs::set_permissions(&folder, Permissions::from_mode(0o2777)).unwrap();
        chown(&file, Some(OWNER), Some(TEAM)).unwrap();
        // The member may have no way into the build folder. If this process wrote the copy, a child that another test
        // is starting could hold it open, and so keep it from running.
        assert!(Command::new("cp").arg(command.get_program()).arg(&folder).status().unwrap().success());
        fs::set_permissions(project.path("plumbline"), Permissions::from_mode(0o755)).unwrap();
        command = Command::new(project.path("plumbline"));
        command.args(["migrate", "--write", "s.json"]).current_dir(&folder).env_clear().uid(MEMBER).gid(TEAM);
    } else {
        // Only root can be someone else. The last of the user's groups is not the main one, if there are several.
        let groups = Run::of(Command::new("id").arg("-G")).stdout;
        chown(&file, None, groups.split_whitespace().last().map(|group| group.parse().unwrap())).unwrap();
    }
    fs::set_permissions(&file, Permissions::from_mode(0o660)).unwrap();
    let before = fs::metadata(&file).unwrap();

    Run::of(&mut command).assert(0, "1 of 1");
    let after = fs::metadata(&file).unwrap();
    assert!(fs::read_to_string(&file).unwrap().contains("$id"));
    assert_eq!((after.gid(), after.mode()), (before.gid(), before.mode()));
}
