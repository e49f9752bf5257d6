//! A memory limit that suits the machine, for callers who set none.

use std::fs::File;
use std::io::{Read, Write};

/// The default never passes this. It is also the default where the system tells nothing.
const CEILING: u64 = 2 << 30;

/// Half of the least that the machine, the process's control groups and its address space allow.
pub(super) fn default_memory_limit() -> usize {
    let mut text = [0; 4096];
    let machine = number_after(read("/proc/meminfo", &mut text), "MemTotal:").map(|kib| kib << 10);
    let address_space = number_after(read("/proc/self/limits", &mut text), "Max address space");
    let group = group_limit(read("/proc/self/cgroup", &mut text), "/sys/fs/cgroup");
    let least = [machine, address_space, group].into_iter().flatten().min();
    least.map_or(CEILING, |bytes| CEILING.min(bytes / 2)).min(isize::MAX as u64 / 2) as usize
}

/// The least memory limit of the groups in `membership` and of their ancestors, in either version.
fn group_limit(membership: &str, mount: &str) -> Option<u64> {
    let groups = membership.lines().filter_map(|line| match line.split_once(':')?.1.split_once(':')? {
        ("", group) => Some(("", group, "memory.max")),
        (controllers, group) if controllers.contains("memory") => Some(("/memory", group, "memory.limit_in_bytes")),
        _ => None,
    });
    let limits = groups.flat_map(|(controller, group, file)| {
        let ancestors = std::iter::successors(Some(group), |group| Some(group.rsplit_once('/')?.0));
        ancestors.filter_map(move |group| {
            let mut path = std::io::Cursor::new([0; 320]);
            write!(path, "{mount}{controller}{group}/{file}").ok()?;
            let path = str::from_utf8(&path.get_ref()[..path.position() as usize]).ok()?;
            number_after(read(path, &mut [0; 32]), "")
        })
    });
    limits.min()
}

/// The start of a file, or nothing. It allocates nothing, because memory may be short.
fn read<'a>(path: &str, text: &'a mut [u8]) -> &'a str {
    let length = File::open(path).and_then(|mut file| file.read(text)).unwrap_or(0);
    str::from_utf8(&text[..length]).unwrap_or("")
}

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
        write("memory/old/memory.limit_in_bytes", "700\n");
        let limit = |membership| group_limit(membership, mount.to_str().unwrap());
        assert_eq!(limit("0::/jobs/ours\n"), Some(1000));
        assert_eq!(limit("4:memory:/old\n3:cpu:/jobs\n"), Some(700));
        assert_eq!(limit("0::/\n"), None);
        std::fs::remove_dir_all(&mount).unwrap();
    }
}
