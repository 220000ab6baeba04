//! Products larger than memory, at small sizes under tiny limits.

use std::fs::{self, File};
use std::io::{self, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use bigmul::giant::{Array, Error, OnDisk, Plan, Replacement, Run, Store, mul_files};
use bigmul::{Backend, BigUint, Multiplier, Threads};
use proptest::prelude::*;
use testkit::{JUNK, Random, big, cases};

/// Arrays in memory. One call may flip a bit or fail.
struct Vectors {
    arrays: [Vec<u64>; 5],
    calls: usize,
    fault: Option<(usize, Fault)>,
}

#[derive(Clone, Copy)]
enum Fault {
    /// In the first or the last limb of the call's first run.
    Flip {
        last: bool,
    },
    Fail,
}

impl Vectors {
    fn new(plan: &Plan, a: &[u64], b: Option<&[u64]>) -> Self {
        let fresh = |array, limb| vec![limb; plan.limbs(array) as usize];
        let (x, y) = (fresh(Array::X, JUNK), fresh(Array::Y, JUNK));
        let arrays = [a.to_vec(), b.unwrap_or(&[]).to_vec(), fresh(Array::Product, 0), x, y];
        Self { arrays, calls: 0, fault: None }
    }

    /// The limb of the first run to spoil, if it is this call's turn.
    fn spoiled(&mut self, array: Array, runs: &[Run]) -> Result<Option<usize>, Error> {
        assert!(runs.iter().all(|run| !run.place.is_empty()));
        let Some(run) = runs.first() else { return Ok(None) };
        self.calls += 1;
        match self.fault.filter(|&(call, _)| call == self.calls) {
            Some((_, Fault::Flip { last })) => Ok(Some(usize::from(last) * (run.place.len() - 1))),
            Some((_, Fault::Fail)) => Err(Error::Read { array, cause: io::Error::other("worn") }),
            None => Ok(None),
        }
    }
}

impl Store for Vectors {
    type Error = Error;

    fn read(&mut self, array: Array, runs: &[Run], buffer: &mut [u64]) -> Result<(), Error> {
        for Run { start, place } in runs {
            let limbs = &self.arrays[array as usize][*start as usize..][..place.len()];
            buffer[place.clone()].copy_from_slice(limbs);
        }
        if let Some(limb) = self.spoiled(array, runs)? {
            buffer[runs[0].place.start + limb] ^= 1 << 63;
        }
        Ok(())
    }

    fn gather(&mut self, own: Result<u64, Error>) -> Result<Vec<u64>, Error> {
        Ok(vec![own?])
    }

    fn write(&mut self, array: Array, runs: &[Run], buffer: &[u64]) -> Result<(), Error> {
        assert!(!matches!(array, Array::A | Array::B));
        for Run { start, place } in runs {
            let limbs = &mut self.arrays[array as usize][*start as usize..][..place.len()];
            limbs.copy_from_slice(&buffer[place.clone()]);
        }
        if let Some(limb) = self.spoiled(array, runs)? {
            self.arrays[array as usize][runs[0].start as usize + limb] ^= 2;
        }
        Ok(())
    }
}

fn plan(multiplier: &Multiplier, a: &[u64], b: Option<&[u64]>) -> Result<Plan, Error> {
    Plan::new(multiplier, a.len() as u64, b.map(|b| b.len() as u64), 1)
}

/// Compares with num-bigint, and returns the traffic in products.
fn check(plan: &Plan, a: &[u64], b: Option<&[u64]>) -> f64 {
    let (mut store, mut done) = (Vectors::new(plan, a, b), 0.0);
    let progress = |now| assert!(std::mem::replace(&mut done, now) <= now);
    let traffic =
        plan.run(&mut store, progress).unwrap_or_else(|error| panic!("{error}: {plan:?}"));
    let product = &store.arrays[Array::Product as usize];
    assert!(big(product) == big(a) * big(b.unwrap_or(a)), "{plan:?}");
    assert_eq!(done, 1.0);
    traffic as f64 / (8 * product.len()) as f64
}

fn within(bytes: usize) -> Multiplier {
    Multiplier::new().memory_limit(bytes)
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn any_lengths_under_any_limit(
        lens in [0..13u32, 0..13].prop_flat_map(|logs| logs.map(|log| 0..2usize << log)),
        limit in (8..19u32).prop_flat_map(|log| 1usize << log..2 << log),
        kinds in [0..7usize, 0..7],
        square in prop::bool::weighted(0.2),
        backend in prop::sample::select(Vec::from_iter(Backend::with_twins())),
        seed: u64,
    ) {
        let mut random = Random::new(seed);
        let [a, b] = [0, 1].map(|i| match lens[i] {
            0 => Vec::new(),
            len => random.hard_limbs(len).swap_remove(kinds[i]),
        });
        let (b, mut limit) = ((!square).then_some(&b[..]), limit);
        if let Err(Error::Memory(bigmul::Error::MemoryLimit { needed, .. })) =
            plan(&within(limit).backend(backend), &a, b)
        {
            prop_assert!(needed > limit);
            limit = needed;
        }
        let plan = plan(&within(limit).backend(backend), &a, b).unwrap();
        prop_assert!(plan.memory() <= limit);
        check(&plan, &a, b);
    }
}

#[test]
fn carries_cross_long_runs_of_ones() {
    let (len, mut random) = (12_000, Random::new(1));
    // One carry from the bottom to the top: 0x55…56 · 3 = 0x100…02.
    let (mut fives, mut three) = (vec![u64::MAX / 3; len], vec![0; len]);
    fives[0] += 1;
    three[0] = 3;
    // A carry from every row: x · ⌈Bⁿ/x⌉ = Bⁿ + little.
    let x = random.limbs(len / 4);
    let inverse = ((BigUint::from(1u8) << (64 * 2 * len)) / big(&x) + 1u8).to_u64_digits();
    let ones = vec![u64::MAX; len];
    for (a, b) in [(&fives[..], &three[..]), (&fives, &[3]), (&x, &inverse), (&ones, &ones)] {
        let traffic = check(&plan(&within(150_000), a, Some(b)).unwrap(), a, Some(b));
        assert!(traffic < 22.0, "{traffic}");
    }
}

#[test]
fn threads_share_the_tiles() {
    let (a, b) = (Random::new(2).limbs(60_000), Random::new(3).edgy_limbs(45_000));
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    for b in [Some(&b[..]), None] {
        let plan = pool.install(|| plan(&within(1_000_000), &a, b)).unwrap();
        let traffic = pool.install(|| check(&plan, &a, b));
        let planned = plan.traffic() as f64 / (8 * plan.limbs(Array::Product)) as f64;
        assert!(plan.scratch() > 0 && (planned..1.05 * planned).contains(&traffic));
    }
}

#[test]
fn plans_keep_to_their_bounds_at_record_sizes() {
    // In products.
    let costs = |a: u64, b: Option<u64>, fraction: u64| {
        let product = 8 * (a + b.unwrap_or(a));
        let limit = usize::try_from(product / fraction).unwrap_or(1 << 29);
        let plan = Plan::new(&within(limit).threads(Threads::One), a, b, 1).unwrap();
        assert!(plan.memory() <= limit);
        [plan.scratch(), plan.traffic()].map(|bytes| bytes as f64 / product as f64)
    };
    let most = if usize::BITS < 64 { 1 << 29 } else { 1 << 40 };
    let sizes = std::iter::successors(Some(52_000_000), |limbs| Some(limbs * 7 / 4));
    for limbs in sizes.take_while(|&limbs| limbs < most) {
        for fraction in [3, 50] {
            let [scratch, traffic] = costs(limbs, Some(limbs), fraction);
            assert!(scratch <= 4.5 && traffic <= 18.0, "{limbs}: {scratch}, {traffic}");
            for (b, most) in [(None, 13.0), (Some(limbs / 20), 16.5), (Some(1000), 4.1)] {
                let [scratch, traffic] = costs(limbs, b, fraction);
                assert!(scratch <= 2.3 && traffic <= most, "{limbs}, {b:?}: {scratch}, {traffic}");
            }
        }
    }
}

#[test]
fn no_fault_of_the_store_gives_a_wrong_product() {
    let (a, b) = (Random::new(4).limbs(1500), Random::new(5).limbs(1400));
    for b in [Some(&b[..]), Some(&b[..20]), None] {
        let plan = plan(&within(40_000), &a, b).unwrap();
        let mut sound = Vectors::new(&plan, &a, b);
        plan.run(&mut sound, |_| {}).unwrap();
        for call in 1..=sound.calls {
            let run = |fault| {
                let mut store =
                    Vectors { fault: Some((call, fault)), ..Vectors::new(&plan, &a, b) };
                plan.run(&mut store, |_| {}).map(|_| store.arrays)
            };
            assert!(matches!(run(Fault::Fail), Err(Error::Read { .. })));
            for last in [false, true] {
                match run(Fault::Flip { last }) {
                    // The bit lay in the padding beyond the product's end.
                    Ok(arrays) => assert!(arrays[2] == sound.arrays[2] && call > sound.calls / 2),
                    Err(error) => assert!(matches!(error, Error::Corrupted)),
                }
            }
        }
    }
}

/// A folder with the operands `a` and `b`, and an old `product`.
fn folder(a: &[u8], b: &[u8]) -> (tempfile::TempDir, [PathBuf; 3]) {
    let folder = tempfile::tempdir().unwrap();
    let paths = ["a", "b", "product"].map(|name| folder.path().join(name));
    paths.iter().zip([a, b, b"old"]).for_each(|(path, bytes)| fs::write(path, bytes).unwrap());
    (folder, paths)
}

fn bytes(seed: u64, len: usize) -> Vec<u8> {
    Random::new(seed).limbs(len).into_iter().map(|limb| limb as u8 | 1).collect()
}

fn product_of(a: &[u8], b: &[u8]) -> Vec<u8> {
    let product = BigUint::from_bytes_le(a) * BigUint::from_bytes_le(b);
    if product == BigUint::ZERO { Vec::new() } else { product.to_bytes_le() }
}

fn assert_untouched(product: &Path) {
    assert_eq!(fs::read(product).unwrap(), b"old");
    assert_eq!(fs::read_dir(product.parent().unwrap()).unwrap().count(), 3);
}

#[test]
fn files_of_any_length() {
    let lens = [(0, 0), (0, 9), (1, 1), (7, 100_001), (90_003, 70_005), (300_002, 20_000)];
    for ((a, b), padding) in lens.into_iter().zip([0, 20_000].into_iter().cycle()) {
        let (a, b) = ([bytes(6, a), vec![0; padding]].concat(), bytes(7, b));
        let (folder, [a_path, b_path, product]) = folder(&a, &b);
        mul_files(&a_path, &b_path, &product, 100_000).unwrap();
        assert!(fs::read(&product).unwrap() == product_of(&a, &b));
        mul_files(&a_path, &a_path, &a_path, 100_000).unwrap();
        assert!(fs::read(&a_path).unwrap() == product_of(&a, &a));
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
    }
}

#[test]
fn a_limit_of_a_fiftieth() {
    let (a, b) = (bytes(8, 750_000), bytes(9, 750_000));
    let (_folder, [a_path, b_path, product]) = folder(&a, &b);
    let [a_file, b_file] = [a_path, b_path].map(|path| File::open(path).unwrap());
    let (multiplier, new) =
        (within(30_000).threads(Threads::One), Replacement::new(&product).unwrap());
    let job = OnDisk::new(&multiplier, &a_file, &b_file).unwrap();
    job.run(new.file(), new.folder(), |_| {}).unwrap();
    new.commit().unwrap();
    assert!(fs::read(&product).unwrap() == product_of(&a, &b));
}

#[test]
fn a_file_that_changes_on_the_way_is_an_error() {
    for truncate in [false, true] {
        let (_folder, [a, b, product]) = folder(&bytes(10, 50_000), &bytes(11, 50_000));
        let [mut a, b] =
            [a, b].map(|path| File::options().read(true).write(true).open(path).unwrap());
        let (operand, new) = (a.try_clone().unwrap(), Replacement::new(&product).unwrap());
        let job = OnDisk::new(&within(100_000), &operand, &b).unwrap();
        let error = job.run(new.file(), new.folder(), |done| match truncate {
            _ if !(0.5..0.8).contains(&done) => {}
            true => a.set_len(100).unwrap(),
            false => a.rewind().and_then(|()| a.write_all(&[0])).unwrap(),
        });
        let expected = if truncate { "cannot read the first operand" } else { "failed its check" };
        assert!(error.unwrap_err().to_string().contains(expected));
        drop(new);
        assert_untouched(&product);
    }
}

#[test]
fn a_change_that_the_residues_miss_is_an_error() {
    type Change = fn(&mut File) -> io::Result<()>;
    let grow: Change = |file| file.seek(SeekFrom::End(0)).and_then(|_| file.write_all(&[1]));
    let rewrite: Change = |file| file.rewind().and_then(|()| file.write_all(&[0]));
    let shrink: Change = |file| file.set_len(100);
    for (change, expected) in [(grow, "grown"), (rewrite, "been modified"), (shrink, "shrunk")] {
        for is_early in [true, false] {
            let (_folder, [a, b, product]) = folder(&bytes(14, 50_000), &bytes(15, 50_000));
            let mut writer = File::options().write(true).open(&b).unwrap();
            // A change within one tick of the file system's clock would leave the time as it is.
            writer.set_modified(std::time::UNIX_EPOCH).unwrap();
            let [a, b] = [a, b].map(|path| File::open(path).unwrap());
            let new = Replacement::new(&product).unwrap();
            let job = OnDisk::new(&within(100_000), &a, &b).unwrap();
            if is_early {
                change(&mut writer).unwrap();
            }
            let outcome = job.run(new.file(), new.folder(), |done| {
                if done == 1.0 {
                    change(&mut writer).unwrap();
                }
            });
            let said = outcome.unwrap_err().to_string();
            assert!(said.contains(&format!("second operand: the file has {expected}")), "{said}");
        }
    }
}

#[cfg(unix)]
#[test]
fn an_operand_may_be_removed_during_the_work() {
    let number = bytes(16, 50_000);
    let (_folder, [a, _, product]) = folder(&number, b"");
    let operand = bigmul::giant::internal::Operand::open(&a).unwrap();
    let job = bigmul::giant::internal::on_disk(&within(100_000), &operand, &operand).unwrap();
    let new = Replacement::new(&product).unwrap();
    fs::remove_file(&a).unwrap();
    job.run(new.file(), new.folder(), |_| {}).unwrap();
    new.commit().unwrap();
    assert!(fs::read(&product).unwrap() == product_of(&number, &number));
}

#[cfg(target_os = "linux")]
#[test]
fn descriptors_are_used_from_their_offsets() {
    let (a, b) = (bytes(17, 50_000), bytes(18, 40_000));
    let (folder, [a_path, b_path, product]) = folder(&a, &b);
    let name = |file: &File| format!("/dev/fd/{}", std::os::fd::AsRawFd::as_raw_fd(file));
    let (mut input, log) =
        (File::open(a_path).unwrap(), File::options().append(true).open(&product));
    input.seek(SeekFrom::Start(3)).unwrap();
    mul_files(name(&input), b_path, name(log.as_ref().unwrap()), 100_000).unwrap();
    assert!(fs::read(&product).unwrap() == [b"old", &product_of(&a[3..], &b)[..]].concat());
    assert_eq!(
        (input.stream_position().unwrap(), fs::read_dir(folder.path()).unwrap().count()),
        (3, 3)
    );
}

#[cfg(unix)]
#[test]
fn a_finished_file_that_cannot_take_its_name_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let finished = |name: &str, content: &[u8]| {
        let new = Replacement::new(&folder.path().join(name)).unwrap();
        new.file().write_all(content).map(|()| new).unwrap()
    };
    let kept = |error: io::Error| {
        let said = error.to_string();
        let path = said.strip_prefix("the new file is kept as ").unwrap().split(": ").next();
        fs::read(path.unwrap()).unwrap()
    };
    let new = finished("folder", b"work");
    fs::create_dir(folder.path().join("folder")).unwrap();
    assert_eq!(kept(new.commit().unwrap_err()), b"work");

    let both = vec![finished("one", b"first"), finished("one", b"second")];
    let (index, error) = bigmul::giant::internal::commit_all(both).unwrap_err();
    assert_eq!((index, kept(error)), (1, b"second".into()));
    assert_eq!(fs::read(folder.path().join("one")).unwrap(), b"first");
}

#[test]
fn refusals_name_their_cause_and_change_nothing() {
    let (folder, [a, b, product]) = folder(&bytes(12, 50_000), &bytes(13, 50_000));
    let refusal =
        |a: &Path, to: &Path, memory| mul_files(a, &b, to, memory).unwrap_err().to_string();
    assert!(refusal(&a, &product, 100).contains("the limit is 100"));
    assert!(refusal(&folder.path().join("absent"), &product, 1 << 20).contains("absent"));
    assert!(refusal(&a, &folder.path().join("no/product"), 1 << 20).contains("cannot use"));
    let old = File::options().read(true).write(true).open(&product).unwrap();
    let error = OnDisk::new(&within(1 << 20), &old, &old).unwrap().run(&old, folder.path(), |_| {});
    assert!(error.unwrap_err().to_string().contains("not empty"));
    if cfg!(all(unix, target_pointer_width = "64")) {
        assert!(refusal(folder.path(), &product, 1 << 20).contains("not a regular file"));
        assert!(refusal(&a, "/dev/null".as_ref(), 1 << 20).contains("a device"));
        // Eight terabytes, nearly all a hole.
        let mut sparse = File::create(&a).unwrap();
        sparse.seek(SeekFrom::Start(1 << 43)).and_then(|_| sparse.write_all(&[1])).unwrap();
        assert!(matches!(mul_files(&a, &a, &product, usize::MAX), Err(Error::DiskSpace { .. })));
    }
    assert_untouched(&product);
}
