//! The header's reader follows its rules, and refuses what they do not cover.

use super::Header;
use super::Passing::{self, InputArray, OutputArray, SingleOutput, Value};

fn parse(declaration: &str) -> Result<Header, String> {
    Header::parse(&format!("typedef struct gridflow_plan gridflow_plan;\n{declaration}\n"))
}

fn passings(parameters: &str) -> Vec<Passing> {
    let header = parse(&format!("void gridflow_novelty({parameters});")).unwrap();
    header.functions[0].parameters.iter().map(|parameter| parameter.passing).collect()
}

#[test]
fn a_length_tells_arrays_from_single_outputs() {
    assert_eq!(passings("const double *starts, const double *prices, int64_t count"), [InputArray, InputArray, Value]);
    assert_eq!(passings("double *costs, int64_t costs_length"), [OutputArray, Value]);
    assert_eq!(passings("int64_t row, double *cost, int64_t *count"), [Value, SingleOutput, SingleOutput]);
}

#[test]
fn a_handle_is_a_value_like_a_number() {
    assert_eq!(passings("const gridflow_plan *plan, gridflow_plan **out"), [Value, SingleOutput]);
    assert_eq!(passings("const gridflow_plan *const *plans, int64_t count"), [InputArray, Value]);
}

#[test]
fn an_ambiguous_pointer_is_refused_by_name() {
    for parameters in [
        "const double *values",
        "double *values, int64_t size",
        "int64_t count, double *values",
        "double *values, double *stock, int64_t length",
    ] {
        let fault = parse(&format!("void gridflow_novelty({parameters});")).unwrap_err();
        assert!(fault.contains("gridflow_novelty") && fault.contains("is `values` an array"), "{fault}");
    }
}

#[test]
fn unknown_c_is_refused_by_name() {
    for (declaration, complaint) in [
        ("void gridflow_novelty(float gap);", "C type `float`"),
        ("void gridflow_novelty(const uint8_t *bytes, int64_t count);", "C type `const uint8_t *`"),
        ("void gridflow_novelty(char *text, int64_t length);", "C type `char *`"),
        ("void gridflow_novelty(void *buffer);", "C type `void *`"),
        ("void gridflow_novelty(double **rows);", "C type `double **`"),
        ("double *gridflow_novelty(void);", "C type `double *`"),
        ("typedef struct { double gap; } gridflow_novelty;", "only opaque structs"),
        ("typedef int32_t gridflow_novelty;", "only opaque structs"),
        ("#define GRIDFLOW_NOVELTY 0.5", "GRIDFLOW_NOVELTY is `0.5`"),
    ] {
        let fault = parse(declaration).unwrap_err();
        assert!(fault.contains(complaint), "{fault}");
    }
}
