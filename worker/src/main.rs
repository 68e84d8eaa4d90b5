use engine_worker::{EngineWorker, StructuredClone};
use gloo_worker::Registrable;

fn main() {
    EngineWorker::registrar().encoding::<StructuredClone>().register();
}
