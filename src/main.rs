//! The `plinko-smt` command.

fn main() -> std::process::ExitCode {
    plinko_smt::run_command_line()
}
