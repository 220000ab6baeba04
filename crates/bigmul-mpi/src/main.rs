//! The `bigmul-mpi` command.

use std::num::NonZero;
use std::path::PathBuf;
use std::process::ExitCode;
use std::thread;
use std::time::Instant;

use bigmul::giant::internal::ensure_not_closed;
use bigmul::{Backend, Multiplier, Threads};
use clap::Parser;
use clap::builder::{PathBufValueParser, TypedValueParser};
use mpi::collective::SystemOperation;
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives};

/// Multiplies two integers across the ranks of an MPI job: mpirun -n 4 bigmul-mpi a b product
///
/// The files are bare little-endian bytes, and all ranks must see them.
#[derive(Parser)]
#[command(version)]
struct Options {
    /// The file of the first factor
    #[arg(value_parser = path())]
    a: PathBuf,
    /// The file of the second factor
    #[arg(value_parser = path())]
    b: PathBuf,
    /// The file for the product, which is replaced whole or not at all
    #[arg(value_parser = path())]
    product: PathBuf,
    /// Threads of each rank [default: its share of its machine's cores]
    #[arg(long, value_name = "N")]
    threads: Option<NonZero<u16>>,
    /// The instructions to use, for machines that differ [default: the best]
    #[arg(long, value_name = "NAME")]
    backend: Option<Backend>,
    /// Report the time, the bytes exchanged and the peak memory
    #[arg(short, long)]
    verbose: bool,
}

/// Accepts any path but the name of a closed descriptor.
fn path() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| ensure_not_closed(&path).map(|()| path))
}

fn main() -> ExitCode {
    system::survive_file_size_limit();
    // Unwinding would finalise MPI, and so wait for ranks that wait for this one.
    std::panic::set_hook(Box::new(|panic| {
        eprintln!("error: {panic}");
        std::process::exit(1)
    }));
    // The options come first, so that the name of a closed descriptor cannot mean one of MPI's own.
    let options = Options::try_parse();
    let (universe, threading) =
        mpi::initialize_with_threading(mpi::Threading::Funneled).expect("MPI starts only here");
    let world = universe.world();
    // Only some ranks may refuse the options, since a back end depends on the CPU. The first tells why.
    let rank = world.rank() as u64;
    let refusing =
        reduce(&world, if options.is_ok() { u64::MAX } else { rank }, SystemOperation::min());
    match options {
        Err(usage) => {
            (rank == refusing).then(|| usage.print());
            ExitCode::from(usage.exit_code() as u8)
        }
        Ok(_) if refusing < u64::MAX => ExitCode::from(2),
        Ok(mut options) => {
            if threading < mpi::Threading::Funneled {
                options.threads = Some(NonZero::<u16>::MIN);
            }
            // Every rank has the same outcome.
            let Err(error) = run(&world, &options) else { return ExitCode::SUCCESS };
            (rank == 0).then(|| eprintln!("error: {error}"));
            ExitCode::FAILURE
        }
    }
}

fn run(world: &SimpleCommunicator, options: &Options) -> Result<(), bigmul_mpi::Error> {
    let started = Instant::now();
    let neighbours = world.split_shared(0).size() as usize;
    let allowed = thread::available_parallelism().map_or(1, NonZero::get);
    let share = (system::cores() / neighbours).clamp(1, allowed) as u64;
    let threads = options.threads.map_or(share, |threads| threads.get().into());
    let threads = reduce(world, threads, SystemOperation::min());
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads as usize);
    // Asking also tells the planners how many there are.
    let has_pool = threads > 1 && pool.build_global().is_ok() && Threads::Pool.count() > 1;
    let all_have_pools = reduce(world, has_pool.into(), SystemOperation::min()) == 1;
    let multiplier = Multiplier::new()
        .backend(options.backend.unwrap_or_default())
        .threads(if all_have_pools { Threads::Pool } else { Threads::One });

    let sent = bigmul_mpi::mul_files(world, &multiplier, &options.a, &options.b, &options.product)?;
    let peak = reduce(world, system::peak_bytes(), SystemOperation::max());
    if options.verbose && world.rank() == 0 {
        eprintln!("ranks: {}\nthreads of each: {threads}", world.size());
        eprintln!("seconds: {:.3}", started.elapsed().as_secs_f64());
        eprintln!("bytes exchanged: {sent}\nbytes of the largest rank: {peak}");
    }
    Ok(())
}

fn reduce(world: &SimpleCommunicator, own: u64, operation: SystemOperation) -> u64 {
    let mut all = 0;
    world.all_reduce_into(&own, &mut all, operation);
    all
}

#[allow(unsafe_code)]
mod system {
    /// A write beyond `ulimit -f` then fails like any other.
    pub fn survive_file_size_limit() {
        // SAFETY: no handler is installed.
        unsafe { libc::signal(libc::SIGXFSZ, libc::SIG_IGN) };
    }

    /// Those of the machine, whichever this rank is bound to.
    pub fn cores() -> usize {
        // SAFETY: it only asks.
        unsafe { libc::sysconf(libc::_SC_NPROCESSORS_ONLN) }.try_into().unwrap_or(1)
    }

    /// The most that was ever resident.
    pub fn peak_bytes() -> u64 {
        // SAFETY: `rusage` is plain data, which the call fills in.
        let usage = unsafe {
            let mut usage: libc::rusage = std::mem::zeroed();
            libc::getrusage(libc::RUSAGE_SELF, &mut usage);
            usage
        };
        usage.ru_maxrss as u64 * if cfg!(target_os = "macos") { 1 } else { 1024 }
    }
}
