//! The memory limit that Linux's control groups, of version 1 or 2, put on this process.

use std::fs;
use std::path::Path;

/// The least limit of the process's own group and of all those above it.
pub fn limit() -> Option<u64> {
    let read = |path| fs::read(path).ok().map(|text| String::from_utf8_lossy(&text).into_owned());
    least_limit(&read("/proc/self/cgroup")?, &read("/proc/self/mountinfo")?)
}

fn least_limit(groups: &str, mounts: &str) -> Option<u64> {
    mounts.lines().filter_map(|mount| limit_under(mount, groups)).min()
}

/// A `mount` reads `ID PARENT DEVICE ROOT FOLDER … - TYPE SOURCE OPTIONS`, and each of the `groups`
/// `ID:CONTROLLERS:PATH`.
fn limit_under(mount: &str, groups: &str) -> Option<u64> {
    let lists = |list: &str, item| list.split(',').any(|listed| listed == item);
    let (place, kind) = mount.split_once(" - ")?;
    let (controller, file) = match kind.split(' ').collect::<Vec<_>>()[..] {
        ["cgroup2", ..] => ("", "memory.max"),
        ["cgroup", _, options] if lists(options, "memory") => ("memory", "memory.limit_in_bytes"),
        _ => return None,
    };
    let group = groups.lines().find_map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(':')?;
        lists(controllers, controller).then_some(Path::new(path))
    })?;
    let mut paths =
        place.split(' ').skip(3).map(|path| path.replace("\\040", " ").replace("\\134", "\\"));
    let (root, folder) = (paths.next()?, paths.next()?);
    // A container may be shown its own group at the top, under another name.
    let below_top = group.strip_prefix(root).unwrap_or("".as_ref());
    let limit = |group| {
        fs::read_to_string(Path::new(&folder).join(group).join(file)).ok()?.trim().parse().ok()
    };
    below_top.ancestors().filter_map(limit).min()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_limit_on_the_way_up_counts() {
        for (kind, controllers, file, none) in [
            ("cgroup2 cgroup2 rw", "", "memory.max", "max"),
            (
                "cgroup cgroup rw,cpu,memory",
                "cpu,memory",
                "memory.limit_in_bytes",
                "9223372036854771712",
            ),
        ] {
            let top = tempfile::tempdir().unwrap();
            for (group, limit) in
                [("", "900"), ("a", "500"), ("a/b", none), ("a/b/c", "300"), ("d", "1")]
            {
                fs::create_dir_all(top.path().join(group)).unwrap();
                fs::write(top.path().join(group).join(file), format!("{limit}\n")).unwrap();
            }
            for (root, group, expected) in [
                ("/", "/", 900),
                ("/", "/a/b", 500),
                ("/", "/a/b/c", 300),
                ("/docker/x", "/docker/x/a/b", 500),
                ("/docker/x", "/", 900),
            ] {
                let groups = format!("5:pids:/d\n4:{controllers}:{group}\n");
                let mounts = format!(
                    "1 0 0:1 / / rw - ext4 /dev/a rw\n2 1 0:2 {root} {} rw shared:9 - {kind}\n",
                    top.path().display()
                );
                assert_eq!(least_limit(&groups, &mounts), Some(expected), "{kind} {group}");
            }
        }
    }
}
