//! Reading the program and its libraries where the dynamic linker has put them.
//!
//! `dlopen` and a failing `dlsym` call the host's `malloc`. Nothing here allocates.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ops::Range;
use std::{iter, ptr, slice};

use libc::{Elf64_Phdr, Elf64_Rela, Elf64_Sym, dl_phdr_info};

// The tags of a dynamic section, as the ELF standard numbers them.
const DT_NEEDED: usize = 1;
const DT_PLTRELSZ: usize = 2;
const DT_HASH: usize = 4;
const DT_STRTAB: usize = 5;
const DT_SYMTAB: usize = 6;
const DT_RELA: usize = 7;
const DT_RELASZ: usize = 8;
const DT_SONAME: usize = 14;
const DT_JMPREL: usize = 23;
const DT_GNU_HASH: usize = 0x6fff_fef5;

/// Proves that the dynamic linker's list is locked, so that no object can be unloaded.
#[derive(Clone, Copy)]
pub struct Loaded<'l>(#[expect(dead_code, reason = "only its lifetime counts")] &'l ());

/// The program, or one of its libraries.
#[derive(Clone, Copy)]
pub struct Object<'l> {
    /// The difference between its addresses in memory and in its file.
    bias: usize,
    path: &'l CStr,
    segments: &'l [Elf64_Phdr],
    thread_locals: *mut c_void,
}

/// Runs `look` while the loaded objects stay as they are.
pub fn inspect<R>(mut look: impl FnMut(Loaded<'_>) -> R) -> R {
    first_of(|_| Some(look(Loaded(&())))).expect("the program itself is loaded")
}

/// Returns the first answer that `ask` gives, in the order of loading. The linker's lock is recursive.
fn first_of<R>(mut ask: impl FnMut(&dl_phdr_info) -> Option<R>) -> Option<R> {
    type Visit<'v> = &'v mut dyn FnMut(&dl_phdr_info) -> bool;
    unsafe extern "C" fn call(info: *mut dl_phdr_info, _: usize, visit: *mut c_void) -> c_int {
        // SAFETY: the linker describes an object, and passes on the pointer below.
        unsafe { (*visit.cast::<Visit<'_>>())(&*info).into() }
    }
    let mut answer = None;
    let mut visit: Visit<'_> = &mut |info| {
        answer = ask(info);
        answer.is_some()
    };
    // SAFETY: `call` is given what it expects.
    unsafe { libc::dl_iterate_phdr(Some(call), (&raw mut visit).cast()) };
    answer
}

impl<'l> Loaded<'l> {
    /// Returns the first answer that `ask` gives, in the order of loading.
    pub fn find_map<R>(self, mut ask: impl FnMut(Object<'l>) -> Option<R>) -> Option<R> {
        first_of(|info| {
            // SAFETY: the name and the headers last as long as the object, which cannot be unloaded.
            let (path, segments) = unsafe {
                let segments = slice::from_raw_parts(info.dlpi_phdr, info.dlpi_phnum.into());
                (CStr::from_ptr(info.dlpi_name), segments)
            };
            let (bias, thread_locals) = (info.dlpi_addr as usize, info.dlpi_tls_data);
            ask(Object { bias, path, segments, thread_locals })
        })
    }

    /// Returns the object in which `address` lies.
    pub fn holder(self, address: usize) -> Option<Object<'l>> {
        self.find_map(|object| object.extent().contains(&address).then_some(object))
    }

    /// Returns the first answer that `ask` gives of `root` and the libraries that it needs, breadth
    /// first, which is the order in which the dynamic linker searches them.
    pub fn find_needed<R>(
        self,
        root: Object<'l>,
        ask: impl Fn(Object<'l>) -> Option<R>,
    ) -> Option<R> {
        // Each is an address in an object. Libraries beyond the last place are not searched.
        let (mut queue, mut len, mut done) = ([root.extent().start; 256], 1, 0);
        while done < len {
            let object = self.holder(queue[done])?;
            if let Some(answer) = ask(object) {
                return Some(answer);
            }
            for name in object.strings(DT_NEEDED) {
                let needed =
                    self.find_map(|other| other.is_named(name).then(|| other.extent().start));
                if let Some(needed) = needed.filter(|needed| !queue[..len].contains(needed))
                    && len < queue.len()
                {
                    (queue[len], len) = (needed, len + 1);
                }
            }
            done += 1;
        }
        None
    }
}

impl<'l> Object<'l> {
    /// Returns the path of its file, which is empty for the program itself.
    pub fn path(self) -> &'l CStr {
        self.path
    }

    /// Returns the calling thread's block of its thread-local variables, or null if there is none yet.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    pub fn thread_locals(self) -> *mut c_void {
        self.thread_locals
    }

    /// Tells whether this is the library that the present code belongs to.
    pub fn is_ours(self) -> bool {
        static OURS: u8 = 0;
        self.extent().contains(&(&raw const OURS).addr())
    }

    /// Returns the addresses that it occupies.
    pub fn extent(self) -> Range<usize> {
        let loads = || self.segments.iter().filter(|segment| segment.p_type == libc::PT_LOAD);
        let start = loads().map(|segment| segment.p_vaddr).min().unwrap_or(0);
        let end = loads().map(|segment| segment.p_vaddr + segment.p_memsz).max().unwrap_or(0);
        self.in_memory(start)..self.in_memory(end)
    }

    /// Returns the address of the function or variable that it exports under `name`.
    pub fn definition(self, name: &CStr) -> Option<usize> {
        let mut candidates = self.candidates(name)?.filter_map(|index| self.symbol(index));
        let found = candidates.find(|(known, symbol)| *known == name && symbol.st_shndx != 0);
        found.map(|(_, symbol)| self.in_memory(symbol.st_value))
    }

    /// Returns each symbol that it reaches through the dynamic linker, with the address that is bound
    /// to it at present. A function that is bound lazily has a stub's address until its first call.
    pub fn bindings(self) -> impl Iterator<Item = (&'l CStr, usize)> {
        let tables = [(DT_JMPREL, DT_PLTRELSZ), (DT_RELA, DT_RELASZ)].into_iter();
        let tables = tables.filter_map(move |(table, bytes)| {
            let len = self.values(bytes).next()? / size_of::<Elf64_Rela>();
            // SAFETY: the dynamic section gives the place and the size of this table.
            Some(unsafe { slice::from_raw_parts(self.table::<Elf64_Rela>(table)?, len) })
        });
        tables.flatten().filter(|entry| entry.r_info >> 32 != 0).filter_map(move |entry| {
            let (name, _) = self.symbol((entry.r_info >> 32) as usize)?;
            let slot = ptr::with_exposed_provenance::<usize>(self.in_memory(entry.r_offset));
            // SAFETY: the linker has written there.
            Some((name, unsafe { slot.read_unaligned() }))
        })
    }

    /// Tells whether a library that needs `name` means this one.
    fn is_named(self, name: &CStr) -> bool {
        let file = self.path.to_bytes().rsplit(|&byte| byte == b'/').next();
        self.path == name
            || file == Some(name.to_bytes())
            || self.strings(DT_SONAME).any(|soname| soname == name)
    }

    fn in_memory(self, address: u64) -> usize {
        self.bias.wrapping_add(address as usize)
    }

    /// Returns the value of each entry of the dynamic section that has this `tag`.
    fn values(self, tag: usize) -> impl Iterator<Item = usize> {
        let segment = self.segments.iter().find(|segment| segment.p_type == libc::PT_DYNAMIC);
        let entries: &[[usize; 2]] = segment.map_or(&[], |segment| {
            let start = ptr::with_exposed_provenance(self.in_memory(segment.p_vaddr));
            // SAFETY: the segment is loaded, and holds pairs of a tag and a value.
            unsafe { slice::from_raw_parts(start, segment.p_memsz as usize / 16) }
        });
        let entries = entries.iter().take_while(|entry| entry[0] != 0);
        entries.filter(move |entry| entry[0] == tag).map(|entry| entry[1])
    }

    /// Returns the table that `tag` names. The linker has added the bias only where it could write.
    fn table<T>(self, tag: usize) -> Option<*const T> {
        let value = self.values(tag).next()?;
        let is_moved = self.extent().contains(&value);
        Some(ptr::with_exposed_provenance(if is_moved {
            value
        } else {
            self.in_memory(value as u64)
        }))
    }

    fn string(self, offset: usize) -> Option<&'l CStr> {
        // SAFETY: each offset comes from the object's own tables.
        Some(unsafe { CStr::from_ptr(self.table::<c_char>(DT_STRTAB)?.add(offset)) })
    }

    fn strings(self, tag: usize) -> impl Iterator<Item = &'l CStr> {
        self.values(tag).filter_map(move |offset| self.string(offset))
    }

    fn symbol(self, index: usize) -> Option<(&'l CStr, &'l Elf64_Sym)> {
        // SAFETY: each index comes from the object's own tables.
        let symbol = unsafe { &*self.table::<Elf64_Sym>(DT_SYMTAB)?.add(index) };
        Some((self.string(symbol.st_name as usize)?, symbol))
    }

    /// Returns the indices of the symbols that may be called `name`.
    fn candidates(self, name: &CStr) -> Option<Range<usize>> {
        // SAFETY: each index below lies in its table, by the layout that the comment beside it gives.
        let word = |table: *const u32, index| unsafe { table.add(index).read() } as usize;
        let Some(table) = self.table(DT_GNU_HASH) else {
            // The older kind of table is rare. Its second word counts the symbols, and all are tried.
            return Some(0..word(self.table(DT_HASH)?, 1));
        };
        // The table has four words of header, a filter of double words, the first symbol of each bucket,
        // and a word for each hashed symbol, which is odd for the last of a bucket.
        let (buckets, first_hashed) = (word(table, 0), word(table, 1));
        let buckets_at = 4 + 2 * word(table, 2);
        let step = |hash: u32, &byte| hash.wrapping_mul(33).wrapping_add(u32::from(byte));
        let hash = name.to_bytes().iter().fold(5381, step) as usize;
        let first = word(table, buckets_at + hash.checked_rem(buckets)?);
        let is_last = |index| word(table, buckets_at + buckets + index - first_hashed) & 1 == 1;
        let last = iter::successors((first != 0).then_some(first), |index| Some(index + 1))
            .find(|&index| is_last(index))?;
        Some(first..last + 1)
    }
}
