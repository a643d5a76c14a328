//! What the operating system says of the process's memory.

use std::io::Read;
use std::path::Path;

/// The lesser of the limits that `ulimit -v` and `ulimit -d` set.
#[cfg(unix)]
pub(super) fn address_space() -> Option<usize> {
    use rlimit::Resource;
    let limits = [Resource::AS, Resource::DATA].into_iter().filter_map(|kind| kind.get_soft().ok());
    limits.filter(|limit| *limit != rlimit::INFINITY).min()?.try_into().ok()
}

#[cfg(not(unix))]
pub(super) fn address_space() -> Option<usize> {
    None
}

/// The resident bytes at which the process's control group, or one above it, would have it killed.
pub(super) fn group_limit() -> Option<usize> {
    let memberships = std::fs::read_to_string("/proc/self/cgroup").ok()?;
    least_group_limit(&memberships, Path::new("/sys/fs/cgroup"))
}

/// Each line of `memberships` is `number:controllers:group`. Version 2 names no controllers.
fn least_group_limit(memberships: &str, root: &Path) -> Option<usize> {
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let read = |group: &Path| std::fs::read_to_string(root.join(group).join(file)).ok();
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(|group| read(group)?.trim().parse::<usize>().ok()).min()
    };
    memberships.lines().filter_map(limit).min()
}

/// Known on Linux only, and only while files can be opened. It allocates nothing.
pub(super) fn resident_bytes() -> Option<usize> {
    let mut buffer = [0; 4096];
    let length = std::fs::File::open("/proc/self/status").ok()?.read(&mut buffer).ok()?;
    let status = buffer[..length].split(|byte| *byte == b'\n');
    let line = status.filter_map(|line| line.strip_prefix(b"VmRSS:")).next()?;
    Some(str::from_utf8(line).ok()?.split_whitespace().next()?.parse::<usize>().ok()? << 10)
}

/// Whether the system would map this many more bytes now.
#[cfg(target_os = "linux")]
pub(super) fn can_map(bytes: usize) -> bool {
    let (access, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANON);
    // SAFETY: the system chooses a free address, and only that new mapping is removed.
    unsafe {
        let mapping = libc::mmap(std::ptr::null_mut(), bytes, access, flags, -1, 0);
        mapping != libc::MAP_FAILED && libc::munmap(mapping, bytes) == 0
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn can_map(_: usize) -> bool {
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_limit_of_a_group_and_those_above_it_counts() {
        let root = tempfile::tempdir().unwrap();
        let files = [
            ("memory.max", "max\n"),
            ("jobs/memory.max", "3000\n"),
            ("jobs/one/memory.max", "5000\n"),
            ("memory/memory.limit_in_bytes", "2000\n"),
        ];
        for (name, text) in files {
            let path = root.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        let limit = |memberships| least_group_limit(memberships, root.path());
        assert_eq!(limit("0::/jobs/one\n"), Some(3000));
        assert_eq!(limit("0::/\n"), None);
        // Inside a container, the group's own folder is mounted as the root.
        assert_eq!(limit("4:cpu,cpuacct:/jobs\n3:memory:/docker/abc\n"), Some(2000));
    }
}
