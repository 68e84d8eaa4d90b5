//! Lazy K: a program is a function from a list of Church-numeral bytes to another.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem;

use protocol::{Ending, Report};
use term_graph::NodeId;

use super::context::{Context, Halt};
use crate::machine::{Depth, Exit, Machine, Ref};

/// What input yields after its end, and the least output that ends the program.
const END: u16 = 256;
/// Bytes of output that may wait for the host before the program does.
const BACKLOG: usize = 1 << 16;
/// The gas that a byte costs beside the moves that it takes.
const MOVES_A_BYTE: usize = 16;

/// The task's end of the job's buffers. They are exchanged once a slice, not once a byte.
#[derive(Default)]
struct Pipes {
    input: VecDeque<u8>,
    output: Vec<u8>,
}

pub async fn stream(context: &mut Context, program: NodeId) -> Report {
    let mut pipes = Pipes::default();
    let ending = pipes.run(context, program).await.unwrap_or_else(|halt| match halt {
        Halt::Stopped => Ending::Stopped,
        Halt::OutOfMemory => Ending::MemoryLimit,
    });
    let mut output = mem::take(&mut context.job.state.lock().output);
    output.append(&mut pipes.output);
    Report::Exited { ending, output }
}

impl Pipes {
    async fn run(&mut self, context: &mut Context, program: NodeId) -> Result<Ending, Halt> {
        let mut machine = context.machine(false, None)?;
        context.load(&mut machine, program)?;
        machine.kept.push(machine.focus());
        machine.apply_to_input()?;
        let zero = Ref::probe(0);
        for position in 0.. {
            machine.ask(machine.kept[0], &[Ref::K, Ref::COUNT, zero])?;
            let mut number = 0;
            loop {
                self.head_normal(context, &mut machine).await?;
                let Some(times) = machine.peel() else { break };
                number += times;
                context.spend(1);
            }
            if !machine.focus().is(zero) {
                return Ok(Ending::NotANumeral { position });
            }
            let Ok(byte) = u8::try_from(number) else { return Ok(Ending::Code(number - u64::from(END))) };
            self.output.push(byte);
            context.spend(MOVES_A_BYTE);
            machine.take_tail()?;
        }
        unreachable!("the loop has no end")
    }

    async fn head_normal(&mut self, context: &mut Context, machine: &mut Machine) -> Result<(), Halt> {
        loop {
            match context.burn(machine, Depth::Head)? {
                Exit::Read => machine.supply(self.read(context).await?)?,
                Exit::Gas => {
                    while self.flush(context) >= BACKLOG {
                        context.sleep().await?;
                    }
                    context.next_slice().await?;
                }
                _ => return Ok(()),
            }
        }
    }

    async fn read(&mut self, context: &mut Context) -> Result<u16, Halt> {
        loop {
            if let Some(byte) = self.input.pop_front() {
                return Ok(byte.into());
            }
            {
                let mut state = context.job.state.lock();
                mem::swap(&mut state.input, &mut self.input);
                if !self.input.is_empty() {
                    continue;
                } else if state.input_ended {
                    return Ok(END);
                }
                // A prompt must be there by the time that the host sees the wish for input.
                state.output.append(&mut self.output);
                state.wants_input = true;
            }
            context.shared.nudge_host();
            context.sleep().await?;
        }
    }

    /// Hands output to the host, and says how much it has not taken.
    fn flush(&mut self, context: &Context) -> usize {
        let fresh = !self.output.is_empty();
        let waiting = {
            let mut state = context.job.state.lock();
            state.output.append(&mut self.output);
            state.output.len()
        };
        if fresh {
            context.shared.nudge_host();
        }
        waiting
    }
}
