//! What the system says of memory, and asks of it.

use std::{fs, path::Path};

/// The bytes that this process could still allocate without being killed, if the system tells.
pub(crate) fn available() -> Option<u64> {
    let kilobytes = |file: &str, name: &str| {
        let line = fs::read_to_string(file)
            .ok()?
            .lines()
            .find_map(|line| line.strip_prefix(name).map(str::to_owned))?;
        Some(1024 * line.split_whitespace().next()?.parse::<u64>().ok()?)
    };
    let free = kilobytes("/proc/meminfo", "MemAvailable:")
        .map(|free| free + kilobytes("/proc/meminfo", "SwapFree:").unwrap_or(0));
    let less_used =
        |limit: Option<u64>, name| Some(limit?.saturating_sub(kilobytes("/proc/self/status", name)?));
    [free, less_used(group_limit(), "RssAnon:"), less_used(address_limit(), "VmSize:")]
        .into_iter()
        .flatten()
        .min()
}

/// The tightest limit of this process's control groups, which is how SLURM and containers set one.
fn group_limit() -> Option<u64> {
    let groups = fs::read_to_string("/proc/self/cgroup").ok()?;
    let limits = groups.lines().filter_map(|line| {
        let (controllers, path) = line.split_once(':')?.1.split_once(":/")?;
        let (root, file) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max"),
            "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let read = |group: &Path| {
            fs::read_to_string(Path::new(root).join(group).join(file)).ok()?.trim().parse().ok()
        };
        Path::new(path).ancestors().filter_map(read).min()
    });
    limits.min()
}

/// The limit of `ulimit -v`.
fn address_limit() -> Option<u64> {
    let limits = fs::read_to_string("/proc/self/limits").ok()?;
    limits
        .lines()
        .find_map(|line| line.strip_prefix("Max address space"))?
        .split_whitespace()
        .next()?
        .parse()
        .ok()
}

/// A buffer of zeros for use all over, on large pages if the system has them: each access to a new
/// small page would cost a walk through the page tables.
pub(crate) fn for_random_access<T: Clone + Default>(len: usize) -> Vec<T> {
    let mut buffer = vec![T::default(); len];
    prefer_huge_pages(&mut buffer);
    buffer
}

/// `len` bytes of `buffer` that begin a line of the cache, so that no vector store straddles two.
pub(crate) fn aligned(buffer: &mut Vec<u8>, len: usize) -> &mut [u8] {
    const LINE_BYTES: usize = 64;
    if buffer.len() < len + LINE_BYTES {
        buffer.resize(len + LINE_BYTES, 0);
    }
    let skipped = buffer.as_ptr().addr().wrapping_neg() % LINE_BYTES;
    &mut buffer[skipped..skipped + len]
}

/// Has the allocator keep freed buffers of up to a megabyte. Giving them back to the system each time
/// interrupts every thread, and the next one must be cleared page by page.
pub(crate) fn keep_freed_buffers() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: these calls take no pointers, and only change when the allocator asks the system.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 1 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 32 << 20);
    }
}

/// Starts fetching an item into the cache, if there is one.
#[inline(always)]
pub(crate) fn prefetch<T>(item: Option<&T>) {
    #[cfg(target_arch = "x86_64")]
    if let Some(item) = item {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        // SAFETY: every x86-64 processor has SSE, and a prefetch has no effect but on speed.
        unsafe { _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast()) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = item;
}

fn prefer_huge_pages<T>(buffer: &mut [T]) {
    const PAGE_BYTES: usize = 2 << 20;
    let start = buffer.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(PAGE_BYTES);
    let len = size_of_val(buffer).saturating_sub(skipped) / PAGE_BYTES * PAGE_BYTES;
    if len > 0 {
        #[cfg(target_os = "linux")]
        // SAFETY: the range lies within the buffer, and this advice changes none of its bytes.
        unsafe {
            libc::madvise(start.add(skipped).cast(), len, libc::MADV_HUGEPAGE);
        }
    }
}
