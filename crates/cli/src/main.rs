//! The `plumbline` command.

fn main() -> std::process::ExitCode {
    plumbline_cli::main(std::env::args_os()).into()
}
