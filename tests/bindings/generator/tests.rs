//! What a header with every type and every way of passing gives in each language.

use super::{fortran, julia, python};
use crate::header::Header;

const SAMPLE: &str = "
#define GRIDFLOW_NARROW 7
#define GRIDFLOW_WIDE 4294967296
typedef struct gridflow_new_thing gridflow_new_thing;
typedef int32_t (*gridflow_on_step)(void *user_data, double *cost);
const char *gridflow_name(void);
void gridflow_make(int32_t kind, gridflow_new_thing **out);
double gridflow_run(const gridflow_new_thing *thing,
                    gridflow_on_step step,
                    const double *prices,
                    int64_t *flow,
                    int64_t length);
";

fn assert_has(generate: fn(&Header) -> String, expected: &str) {
    let text = generate(&Header::parse(SAMPLE).unwrap());
    assert!(text.contains(expected), "there is no\n{expected}\nin\n{text}");
}

#[test]
fn fortran_gets_parameters_and_interfaces() {
    let expected = "
  integer(c_int32_t), parameter :: GRIDFLOW_NARROW = 7

  integer(c_int64_t), parameter :: GRIDFLOW_WIDE = 4294967296_c_int64_t

  abstract interface
    integer(c_int32_t) function gridflow_on_step(user_data, cost) bind(C)
      import
      type(c_ptr), value :: user_data
      real(c_double), intent(out) :: cost
    end function
  end interface

  interface
    type(c_ptr) function gridflow_name() bind(C)
      import
    end function

    subroutine gridflow_make(kind, out) bind(C)
      import
      integer(c_int32_t), value :: kind
      type(c_ptr), intent(out) :: out
    end subroutine

    real(c_double) function gridflow_run(thing, step, prices, flow, length) bind(C)
      import
      type(c_ptr), value :: thing
      type(c_funptr), value :: step
      real(c_double), intent(in) :: prices(*)
      integer(c_int64_t), intent(inout) :: flow(*)
      integer(c_int64_t), value :: length
    end function
  end interface
";
    assert_has(fortran::modules, expected);
}

#[test]
fn julia_gets_constants_and_calls() {
    let expected = "
mutable struct CNewThing end

gridflow_name() = ccall((:gridflow_name, library), Cstring, ())

gridflow_make(kind, out) = ccall((:gridflow_make, library), Cvoid, (Int32, Ptr{Ptr{CNewThing}}), kind, out)

gridflow_run(thing, step, prices, flow, length) =
    ccall((:gridflow_run, library), Float64,
          (Ptr{CNewThing}, Ptr{Cvoid}, Ptr{Float64}, Ptr{Int64}, Int64), thing, step, prices, flow, length)
";
    assert_has(julia::calls, expected);
    assert_has(julia::constants, "\nconst GRIDFLOW_NARROW = 7\n\nconst GRIDFLOW_WIDE = 4294967296\n");
}

#[test]
fn a_julia_tuple_of_one_type_has_a_comma() {
    let header = Header::parse("void gridflow_wait(double seconds);").unwrap();
    assert_eq!(julia::parameter_types(&header.functions[0]), "(Float64,)");
}

#[test]
fn python_gets_constants_and_prototypes() {
    let expected = r#"
    "gridflow_name": (TEXT, []),
    "gridflow_make": (None, [I32, POINTER(HANDLE)]),
    "gridflow_run": (F64, [HANDLE, OnStep, POINTER(F64), POINTER(I64), I64]),
"#;
    assert_has(python::declarations, expected);
    assert_has(python::declarations, "\nOnStep = ctypes.CFUNCTYPE(I32, USER_DATA, POINTER(F64))\n");
    assert_has(python::constants, "\nGRIDFLOW_NARROW = 7\n\nGRIDFLOW_WIDE = 4294967296\n");
}
