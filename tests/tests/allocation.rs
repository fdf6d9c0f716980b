//! The inner loops allocate nothing once they are warm.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

use black_box_tests::truss;
use constraints::{Apm, Lagrangian};
use ga_core::genetic::{Genetic, Handler};
use ga_core::{Evaluation, Optimizer, Problem, Request};
use truss_fem::{Analyzer, Solver};

thread_local!(static ALLOCATIONS: Cell<u64> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes to the system's allocator unchanged.
#[expect(unsafe_code, reason = "an allocator is the only way to see allocations")]
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

/// The allocations of `work` when it is done a second time.
fn once_warm(mut work: impl FnMut()) -> u64 {
    work();
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

#[test]
fn analysing_new_areas_allocates_nothing() {
    assert_eq!(once_warm(|| drop(std::hint::black_box(Box::new(1)))), 1);
    for name in ["truss10-continuous", "truss200-continuous", "roof1152"] {
        let model = truss(name);
        let designs = vec![vec![1.0; model.truss().members()]; 9];
        for solver in [Solver::Compiled, Solver::Sparse] {
            let mut analyzer = Analyzer::with_solver(model.truss(), model.loading(), solver).unwrap();
            let work = || {
                analyzer.solve(&designs[0]).unwrap();
                analyzer.solve_batch(&designs, |_, response| assert!(response.is_ok()));
            };
            assert_eq!(once_warm(work), 0, "{name} with {solver:?}");
        }
    }
}

fn search_allocations(handler: impl Handler) -> u64 {
    let mut problem = truss("truss25-discrete").problem().unwrap();
    let mut optimizer = Optimizer::new(&problem, Genetic::steady_state(handler), 100_000, 1).unwrap();
    let mut results = vec![Evaluation::default(); 100];
    results.iter_mut().for_each(|result| result.reset(&problem.space()));
    once_warm(|| {
        for _ in 0..10_000 {
            let Request::Evaluate(points) = optimizer.ask() else { panic!() };
            let results = &mut results[..points.len()];
            problem.evaluate_batch(points, results);
            optimizer.tell(results).unwrap();
        }
    })
}

#[test]
fn a_steady_state_step_does_not_allocate() {
    // A member's list of violations and the list of improvements may still grow now and then.
    assert!(search_allocations(Apm::steady_state()) < 100);
    assert!(search_allocations(Lagrangian::new()) < 100);
}
