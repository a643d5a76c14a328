//! The limits that a worker puts on itself before it looks at the user's text.

use crate::array;
use crate::cli::outcome::complain;
use crate::source::Diagnostic;

/// A program gets an ordinary error at this size, and the system stops it at four times as much.
const MEMORY_BYTES: usize = 512 << 20;

/// The system's limits stand behind gerth's own, and hold even if the server dies.
pub(super) fn confine(seconds: u64) {
    array::set_memory_limit(MEMORY_BYTES);
    array::watch_memory(|message| {
        complain(Diagnostic::new(message));
        std::process::exit(1)
    });
    #[cfg(unix)]
    restrict(seconds, |resource, limit| {
        let limit = limit.min(resource.get()?.1);
        resource.set(limit, limit)
    });
}

/// A limit that the system refuses is done without: macOS, for one, has no use for `DATA`. gerth's
/// own limits and permissions, and the server's clock, hold regardless.
#[cfg(unix)]
fn restrict(seconds: u64, mut set: impl FnMut(rlimit::Resource, u64) -> std::io::Result<()>) {
    use rlimit::Resource;
    let cores = std::thread::available_parallelism().map_or(1, usize::from) as u64;
    let limits = [
        (Resource::CPU, 2 * seconds * cores),
        (Resource::DATA, 4 * MEMORY_BYTES as u64),
        (Resource::CORE, 0),
        (Resource::NOFILE, 0),
    ];
    for (resource, limit) in limits {
        _ = set(resource, limit);
    }
}

/// Reads the time zones while files can still be opened. jiff keeps them for longer than a worker lives.
pub(super) fn load_time_zones(with_named: bool) {
    _ = jiff::tz::TimeZone::try_system();
    if with_named {
        let zones = jiff::tz::db();
        zones.available().for_each(|name| _ = zones.get(name.as_str()));
    }
}

#[cfg(all(test, unix))]
mod tests {
    use rlimit::Resource;

    #[test]
    fn a_refused_limit_does_not_stop_the_others() {
        let mut granted = Vec::new();
        super::restrict(5, |resource, _| {
            if resource == Resource::DATA {
                return Err(std::io::ErrorKind::InvalidInput.into());
            }
            granted.push(resource);
            Ok(())
        });
        assert_eq!(granted, [Resource::CPU, Resource::CORE, Resource::NOFILE]);
    }
}
