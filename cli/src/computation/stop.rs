use std::process::ExitCode;

use phrases::counted;
use term_graph::Count;

/// Why a computation stopped.
#[derive(Clone, Copy, PartialEq)]
pub enum Stop {
    Normal,
    HeadNormal,
    StepLimit,
    TimeLimit,
    MemoryLimit,
    Cycle { period: u64 },
    Interrupted,
}

impl Stop {
    /// The `status` of JSON output.
    pub fn name(self) -> &'static str {
        match self {
            Stop::Normal => "normal",
            Stop::HeadNormal => "head-normal",
            Stop::StepLimit => "step-limit",
            Stop::TimeLimit => "time-limit",
            Stop::MemoryLimit => "memory-limit",
            Stop::Cycle { .. } => "cycle",
            Stop::Interrupted => "stopped",
        }
    }

    /// Whether the strategy has no step left to take.
    pub fn is_end(self) -> bool {
        matches!(self, Stop::Normal | Stop::HeadNormal)
    }

    pub fn exit_code(self) -> ExitCode {
        if self.is_end() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
    }

    pub fn sentence(self, steps: Option<Count>) -> String {
        let after = steps.map(|steps| format!(" after {}", counted(steps, "step", "steps"))).unwrap_or_default();
        match self {
            Stop::Normal => format!("Normal form{after}"),
            Stop::HeadNormal => format!("Head normal form{after}"),
            Stop::StepLimit => format!("Stopped by --steps{after}"),
            Stop::TimeLimit => format!("Stopped by --time{after}"),
            Stop::MemoryLimit => format!("Out of memory{after} (--memory sets the limit)"),
            Stop::Cycle { period } => {
                format!("No normal form, but a cycle of {}; stopped{after}", counted(period, "step", "steps"))
            }
            Stop::Interrupted => format!("Interrupted{after}"),
        }
    }
}
