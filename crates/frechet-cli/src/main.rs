//! The `frechet` command.

fn main() -> std::process::ExitCode {
    frechet_cli::run(std::env::args_os()).into()
}
