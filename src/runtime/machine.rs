//! The default memory limit, for callers who set none. The default follows from what Linux tells of the machine.

use std::fmt::Arguments;
use std::fs::File;
use std::io::{Cursor, Read, Write};

/// The default memory limit is at most this many bytes, and is just this where the system tells nothing.
const MAX_DEFAULT_LIMIT: u64 = 2 << 30;

/// At most this many bytes are read of a file under /proc.
const MAX_TEXT_BYTES: usize = 4096;
/// A control group's file is skipped if its path is longer than this many bytes.
const MAX_PATH_BYTES: usize = 320;
/// At most this many bytes are read of a file that holds one number.
const MAX_NUMBER_BYTES: usize = 32;

/// The files that limit the memory of a control group (cgroup) of version 2. Past `memory.high` no allocation fails,
/// but the group is slowed to a crawl.
const GROUP_LIMITS: &[&str] = &["memory.max", "memory.high"];
/// The files that limit the memory of a control group of version 1.
const VERSION_1_GROUP_LIMITS: &[&str] = &["memory.limit_in_bytes"];

/// The default memory limit in bytes: half of the least that the machine, the process's control groups and its resource
/// limits allow, and at most [`MAX_DEFAULT_LIMIT`].
pub(super) fn default_memory_limit() -> usize {
    let mut text = [0; MAX_TEXT_BYTES];
    let machine = number_after(read("/proc/meminfo", &mut text), "MemTotal:").map(|kib| kib << 10);
    let process = process_limit(read("/proc/self/limits", &mut text));
    let group = group_limit(read("/proc/self/cgroup", &mut text), "/sys/fs/cgroup");

    let least = [machine, process, group].into_iter().flatten().min();
    let limit = least.map_or(MAX_DEFAULT_LIMIT, |bytes| MAX_DEFAULT_LIMIT.min(bytes / 2));
    let addressable = isize::MAX as u64;
    limit.min(addressable / 2) as usize
}

/// The lesser of RLIMIT_AS and RLIMIT_DATA in bytes, from the text of /proc/self/limits. Linux counts every allocation
/// against both.
fn process_limit(limits: &str) -> Option<u64> {
    ["Max address space", "Max data size"].into_iter().filter_map(|heading| number_after(limits, heading)).min()
}

/// The least memory limit, in bytes, of the process's control groups and their ancestors, in either version.
/// `membership` is the text of /proc/self/cgroup, and `mount` is the folder that holds the groups.
fn group_limit(membership: &str, mount: &str) -> Option<u64> {
    // A line is "number:controllers:group". Version 2 names no controllers.
    let groups = membership.lines().filter_map(|line| match line.split_once(':')?.1.split_once(':')? {
        ("", group) => Some(("", group, GROUP_LIMITS)),
        (controllers, group) if controllers.contains("memory") => Some(("/memory", group, VERSION_1_GROUP_LIMITS)),
        _ => None,
    });

    let limits = groups.flat_map(|(controller, group, files)| {
        let ancestors = std::iter::successors(Some(group), |group| Some(group.rsplit_once('/')?.0));
        ancestors.flat_map(move |group| {
            files.iter().filter_map(move |file| number_in(format_args!("{mount}{controller}{group}/{file}")))
        })
    });
    limits.min()
}

/// The number in the file at this path, or `None` if the file is missing or holds a word such as "max".
fn number_in(file: Arguments) -> Option<u64> {
    let mut path = Cursor::new([0; MAX_PATH_BYTES]);
    path.write_fmt(file).ok()?;
    let path = str::from_utf8(&path.get_ref()[..path.position() as usize]).ok()?;
    number_after(read(path, &mut [0; MAX_NUMBER_BYTES]), "")
}

/// Reads the start of a file into `text`, and returns an empty string on failure. The caller provides the room because
/// memory may be short.
fn read<'a>(path: &str, text: &'a mut [u8]) -> &'a str {
    let length = File::open(path).and_then(|mut file| file.read(text)).unwrap_or(0);
    str::from_utf8(&text[..length]).unwrap_or("")
}

/// The first word after `heading` in `text`, if that word is a number.
fn number_after(text: &str, heading: &str) -> Option<u64> {
    text.split_once(heading)?.1.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tightest_ancestor_group_sets_the_limit() {
        let mount = std::env::temp_dir().join(format!("gridflow-groups-{}", std::process::id()));
        let write = |file: &str, text: &str| {
            std::fs::create_dir_all(mount.join(file).parent().unwrap()).unwrap();
            std::fs::write(mount.join(file), text).unwrap();
        };
        write("jobs/memory.max", "1000\n");
        write("jobs/ours/memory.max", "max\n");
        write("jobs/ours/memory.high", "max\n");
        write("jobs/slowed/memory.high", "800\n");
        write("jobs/slowed/inner/memory.max", "900\n");
        write("jobs/loose/memory.high", "1200\n");
        write("memory/old/memory.limit_in_bytes", "700\n");
        let limit = |membership| group_limit(membership, mount.to_str().unwrap());
        assert_eq!(limit("0::/jobs/ours\n"), Some(1000));
        assert_eq!(limit("0::/jobs/slowed\n"), Some(800));
        assert_eq!(limit("0::/jobs/slowed/inner\n"), Some(800));
        assert_eq!(limit("0::/jobs/loose\n"), Some(1000));
        assert_eq!(limit("4:memory:/old\n3:cpu:/jobs\n"), Some(700));
        assert_eq!(limit("0::/\n"), None);
        std::fs::remove_dir_all(&mount).unwrap();
    }

    #[test]
    fn the_tighter_soft_limit_of_the_process_counts() {
        let limit = |data, space| process_limit(&format!("Max data size {data} 900\nMax address space {space} 900\n"));
        assert_eq!(limit("300", "500"), Some(300));
        assert_eq!(limit("unlimited", "500"), Some(500));
        assert_eq!(limit("unlimited", "unlimited"), None);
    }
}
