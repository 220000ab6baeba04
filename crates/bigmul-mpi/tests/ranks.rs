//! The function and the command on 1 to 8 ranks of this machine, over shared memory and loopback.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};
use std::time::Duration;
use std::{env, fs};

use bigmul::{BigUint, Multiplier, Threads};
use mpi::topology::SimpleCommunicator;
use mpi::traits::Communicator;
use testkit::{Random, big, padded};

const COMMAND: &str = env!("CARGO_BIN_EXE_bigmul-mpi");
const SHARED_MEMORY: &str = "self,vader";
const LOOPBACK: &str = "self,tcp";

/// Open MPI's launcher, kept to this machine. A deadlock ends in a failure.
fn mpirun(transport: &str, ranks: usize) -> Command {
    let mut command = Command::new("mpirun");
    command.args(["--allow-run-as-root", "--oversubscribe", "--quiet", "--timeout", "150"]);
    command.args(["--mca", "pml", "ob1", "--mca", "btl", transport]);
    command.args(["--mca", "btl_tcp_if_include", "lo", "--mca", "oob_tcp_if_include", "lo"]);
    command.args(["--mca", "mpi_yield_when_idle", "1", "--bind-to", "none"]);
    command.args(["-n", &ranks.to_string()]);
    command
}

fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}: {output:?}");
    output
}

/// Runs itself again under `mpirun`.
#[test]
fn numbers_that_are_spread_unevenly() {
    if env::var_os("OMPI_COMM_WORLD_SIZE").is_some() {
        let (universe, _) = mpi::initialize_with_threading(mpi::Threading::Funneled).unwrap();
        // A rank that panics would wait for the others while it finalises.
        let report = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            report(panic);
            std::process::exit(1)
        }));
        products(&universe.world());
        return refusals(&universe.world());
    }
    for ranks in 1..=8 {
        let mut command = mpirun(if ranks == 3 { LOOPBACK } else { SHARED_MEMORY }, ranks);
        command.arg(env::current_exe().unwrap()).args(["spread_unevenly", "--nocapture"]);
        let printed = String::from_utf8(succeed(&mut command).stdout).unwrap();
        assert_eq!(printed.matches("1 passed").count(), ranks);
    }
}

fn products(world: &SimpleCommunicator) {
    let (rank, ranks) = (world.rank() as usize, world.size() as usize);
    let mut random = Random::new(ranks as u64);
    let (ones, uniform, edgy) = (vec![u64::MAX; 6000], random.limbs(7001), random.edgy_limbs(5003));
    // One carry through all ranks: 0x55…56 · 3 = 0x100…02.
    let (mut fives, mut three) = (vec![u64::MAX / 3; 6000], vec![0; 3000]);
    (fives[0], three[0]) = (fives[0] + 1, 3);
    let cases: [(&[u64], Option<&[u64]>, _); _] = [
        (&uniform, Some(&edgy), 100_000),
        (&uniform, None, 100_000),
        (&ones, Some(&ones), 100_000),
        (&fives, Some(&three), 100_000),
        (&fives, Some(&[3]), 100_000),
        (&ones[..100], Some(&ones), 100_000),
        (&uniform, Some(&edgy[..700]), 40_000),
        (&ones[..300], Some(&edgy[..300]), 5000),
        (&uniform, Some(&edgy), usize::MAX),
        (&[5], Some(&[7]), usize::MAX),
        (&[], Some(&edgy), usize::MAX),
    ];
    for (a, b, limit) in cases {
        let mut own = |number: &[u64]| {
            // A third of the cuts are at the start, which leaves some ranks nothing.
            let len = number.len() as u64;
            let mut cuts = Vec::from_iter((1..ranks).map(|_| random.below(len * 3 / 2 + 1)));
            cuts.extend([0, len / 2 + len]);
            cuts.sort();
            let [start, end] = [rank, rank + 1].map(|i| cuts[i].saturating_sub(len / 2) as usize);
            number[start..end].to_vec()
        };
        let multiplier = Multiplier::new().memory_limit(limit).threads(Threads::One);
        let part = bigmul_mpi::mul(world, &multiplier, &own(a), b.map(own).as_deref()).unwrap();
        let len = a.len() + b.unwrap_or(a).len();
        let expected = padded(&(big(a) * big(b.unwrap_or(a))), len);
        assert_eq!(part.start as usize, len * rank / ranks);
        assert!(part.limbs == expected[part.start as usize..len * (rank + 1) / ranks]);
    }
}

fn refusals(world: &SimpleCommunicator) {
    let (last, a) = (world.size() - 1, vec![1; 5000]);
    let on_last = |limit| {
        let limit = if world.rank() == last { limit } else { 100_000 };
        bigmul_mpi::mul(world, &Multiplier::new().memory_limit(limit), &a, None)
    };
    let error = on_last(10).unwrap_err();
    assert!(error.rank == last as usize && error.message.contains("the limit is 10"));
    assert!(last == 0 || on_last(1 << 30).unwrap_err().message.contains("plan differs"));
}

fn bytes(seed: u64, len: usize) -> Vec<u8> {
    let limbs = Random::new(seed).limbs(len.div_ceil(8));
    limbs.into_iter().flat_map(u64::to_le_bytes).take(len).collect()
}

/// With the operands `a` and `b`, and an old `product`.
fn folder(a: &[u8], b: &[u8]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, bytes) in [("a", a), ("b", b), ("product", b"old")] {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    folder
}

fn product_in(folder: &Path) -> Vec<u8> {
    assert_eq!(fs::read_dir(folder).unwrap().count(), 3);
    fs::read(folder.join("product")).unwrap()
}

#[test]
fn files_of_any_length() {
    // The first is long enough for exchanges of several rounds.
    let cases = [(2, 12_000_001, 9_000_003), (1, 900_007, 800_002), (5, 3, 1), (8, 1_000_005, 0)];
    for (ranks, a, b) in cases {
        let (a, b) = ([bytes(1, a), vec![0; 20]].concat(), bytes(2, b));
        let folder = folder(&a, &b);
        for (name, other) in [("b", &b), ("./a", &a)] {
            let mut command = mpirun(SHARED_MEMORY, ranks);
            succeed(
                command.args([COMMAND, "--threads=2", "a", name, "product"]).current_dir(&folder),
            );
            let [a, b] = [&a, other].map(|bytes| BigUint::from_bytes_le(bytes));
            let (expected, product) = (bigmul::mul_biguint(&a, &b), product_in(folder.path()));
            assert!(BigUint::from_bytes_le(&product) == expected && product.last() != Some(&0));
        }
    }
}

#[test]
fn an_error_on_one_rank_ends_all_with_one_message() {
    let (here, elsewhere) = (folder(&bytes(3, 90_000), &bytes(4, 90_000)), folder(b"a", b"b"));
    let elsewhere = format!("cd '{}'", elsewhere.path().display());
    for (trouble, product, expected) in [
        ("cd /dev", "product", "on rank 2: cannot read a: No such file"),
        (&elsewhere, "product", "on rank 2: a is not the file that rank 0 sees"),
        ("ulimit -f 8", "product", "on rank 2: cannot write product: File too large"),
        ("true", "no/product", "on rank 0: cannot write no/product"),
        ("set -- \"$@\" --backend z80", "product", "invalid value 'z80'"),
        ("true", "--what", "unexpected argument"),
    ] {
        let (mut command, script) = (mpirun(LOOPBACK, 2), format!("{trouble}; exec \"$@\""));
        command.args([COMMAND, "a", "b", product, ":", "-n", "1", "sh", "-c", &script, "sh"]);
        let output =
            command.args([COMMAND, "a", "b", product]).current_dir(&here).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && said.contains(expected), "{said}");
        assert_eq!(said.matches("error:").count(), 1, "{said}");
        assert_eq!(product_in(here.path()), b"old");
    }
}

#[test]
fn a_stale_operand_on_any_rank_is_refused() {
    let (a, b) = (bytes(5, 90_000), bytes(6, 90_000));
    let here = folder(&a, &b);
    let product = here.path().join("product");
    // The stale byte lies in the rank's own share, or in another's. The last copy is a true one.
    for (rank, stale) in
        [(0, Some(5)), (0, Some(89_000)), (2, Some(89_000)), (1, Some(5)), (1, None)]
    {
        let mut copy = b.clone();
        stale.inspect(|&index| copy[index] ^= 1);
        let (elsewhere, mut command) = (folder(&a, &copy), mpirun(SHARED_MEMORY, 1));
        for index in 0..3 {
            command.args(if index > 0 { &[":", "-n", "1"][..] } else { &[] });
            command.arg("--wdir").arg(if index == rank { &elsewhere } else { &here }.path());
            command.args([COMMAND, "a", "b"]).arg(&product);
        }
        let output = command.output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.success(), stale.is_none(), "{said}");
        if stale.is_some() {
            assert!(said.contains("b is not the file that rank 0 sees"), "{said}");
            assert_eq!(product_in(here.path()), b"old");
        }
    }
    assert!(product_in(here.path()) == product_of(&a, &b));
}

fn product_of(a: &[u8], b: &[u8]) -> Vec<u8> {
    (BigUint::from_bytes_le(a) * BigUint::from_bytes_le(b)).to_bytes_le()
}

#[test]
fn an_operand_that_grows_is_refused() {
    let folder = folder(&bytes(7, 4_000_000), &bytes(8, 4_000_000));
    let mut b = fs::File::options().append(true).open(folder.path().join("b")).unwrap();
    let mut command = mpirun(SHARED_MEMORY, 1);
    command.args([COMMAND, "a", "b", "product"]).current_dir(&folder).stderr(Stdio::piped());
    let mut job = command.spawn().unwrap();
    while job.try_wait().unwrap().is_none() {
        b.write_all(&[1]).unwrap();
        std::thread::sleep(Duration::from_millis(1));
    }
    let said = String::from_utf8(job.wait_with_output().unwrap().stderr).unwrap();
    assert!(said.contains("cannot read b: the file has grown"), "{said}");
    assert_eq!(product_in(folder.path()), b"old");
}

#[test]
fn descriptors_are_used_from_their_offsets() {
    let (a, b) = (bytes(9, 9000), bytes(10, 7000));
    let folder = folder(&[b"header\n", &a[..]].concat(), &b);
    let script = "exec 8< a 9>> product; read header <&8; exec \"$0\" /dev/fd/8 b /dev/fd/9";
    succeed(mpirun(SHARED_MEMORY, 2).args(["sh", "-c", script, COMMAND]).current_dir(&folder));
    assert!(product_in(folder.path()) == [b"old", &product_of(&a, &b)[..]].concat());
}

#[test]
fn an_output_that_cannot_take_the_product_is_refused() {
    let folder = folder(&bytes(11, 90_000), &bytes(12, 90_000));
    let private = |script: &str| {
        let mut command = Command::new("unshare");
        command.args(["-rm", "sh", "-c", script, "sh"]).current_dir(&folder);
        command
    };
    if !private("mount -t tmpfs none .").output().is_ok_and(|output| output.status.success()) {
        // The test harness would swallow the output of `eprintln!`.
        let note = "skipped an_output_that_cannot_take_the_product_is_refused: mounting is not permitted\n";
        return std::io::stderr().write_all(note.as_bytes()).unwrap();
    }
    let small = tempfile::tempdir().unwrap();
    let full = format!("mount -t tmpfs -o size=64k none '{}'", small.path().display());
    for (setup, product, expected) in [
        (&*full, small.path().join("product"), "must have 180000 bytes free"),
        ("mount --bind product product", "product".into(), "it is a mount point"),
    ] {
        let (mut command, job) = (private(&format!("{setup}; exec \"$@\"")), mpirun(LOOPBACK, 2));
        // The job takes itself for root, and may not be able to write to root's folder in /tmp.
        let temporary = tempfile::tempdir().unwrap();
        command.env("TMPDIR", temporary.path()).arg(job.get_program()).args(job.get_args());
        let output = command.args([COMMAND, "a", "b"]).arg(product).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && said.contains(expected), "{said}");
        assert_eq!(product_in(folder.path()), b"old");
    }
}
