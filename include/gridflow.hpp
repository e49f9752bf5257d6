// gridflow for C++17: move-only handles, lambdas as callbacks, and exceptions.
//
// Each method makes the C call of the same name, and gridflow.h states its rules. Indices count from 0.
// A call that fails throws gridflow::Error. An exception in a callback stops the solve, and is rethrown after it.

#ifndef GRIDFLOW_HPP
#define GRIDFLOW_HPP

// Macros of the system's headers are set aside until the end of this one: min and max (windows.h), Status (X11),
// and check (macOS).
#pragma push_macro("min")
#pragma push_macro("max")
#pragma push_macro("Status")
#pragma push_macro("check")
#undef min
#undef max
#undef Status
#undef check

#include "gridflow.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace gridflow {

inline constexpr int32_t header_version = GRIDFLOW_VERSION;
inline constexpr int64_t unlimited = GRIDFLOW_UNLIMITED;
inline constexpr int64_t all_rows = GRIDFLOW_ALL_ROWS;
inline constexpr double no_budget = std::numeric_limits<double>::infinity();

enum class Code : int32_t {
    ok = GRIDFLOW_OK,
    null = GRIDFLOW_ERROR_NULL,
    length = GRIDFLOW_ERROR_LENGTH,
    outside = GRIDFLOW_ERROR_OUTSIDE,
    value = GRIDFLOW_ERROR_VALUE,
    unbalanced = GRIDFLOW_ERROR_UNBALANCED,
    too_large = GRIDFLOW_ERROR_TOO_LARGE,
    not_concave = GRIDFLOW_ERROR_NOT_CONCAVE,
    oracle = GRIDFLOW_ERROR_ORACLE,
    memory = GRIDFLOW_ERROR_MEMORY,
    busy = GRIDFLOW_ERROR_BUSY,
    violation = GRIDFLOW_ERROR_VIOLATION,
    internal = GRIDFLOW_ERROR_INTERNAL,
};

enum class Kind : int32_t {
    forward = GRIDFLOW_FORWARD,
    down = GRIDFLOW_DOWN,
    backward = GRIDFLOW_BACKWARD,
    up = GRIDFLOW_UP,
    down_forward = GRIDFLOW_DOWN_FORWARD,
    down_backward = GRIDFLOW_DOWN_BACKWARD,
};

enum class SetupFixing : int32_t {
    free = GRIDFLOW_SETUP_FREE,
    open = GRIDFLOW_SETUP_OPEN,
    closed = GRIDFLOW_SETUP_CLOSED,
};

enum class Status : int32_t {
    unsolved = GRIDFLOW_UNSOLVED,
    optimal = GRIDFLOW_OPTIMAL,
    infeasible = GRIDFLOW_INFEASIBLE,
    within_gap = GRIDFLOW_WITHIN_GAP,
    time_limit = GRIDFLOW_TIME_LIMIT,
    memory_limit = GRIDFLOW_MEMORY_LIMIT,
    cancelled = GRIDFLOW_CANCELLED,
    unbounded = GRIDFLOW_UNBOUNDED,
    cutoff = GRIDFLOW_CUTOFF,
    unproved = GRIDFLOW_UNPROVED,
};

enum class Method : int32_t { automatic = GRIDFLOW_METHOD_AUTOMATIC, paper = GRIDFLOW_METHOD_PAPER };

/// The method that ended a solve. A later library may give a value that has no name here.
enum class EndedBy : int32_t {
    no_search = GRIDFLOW_ENDED_BY_NO_SEARCH,
    dual_ascent = GRIDFLOW_ENDED_BY_DUAL_ASCENT,
    one_stage = GRIDFLOW_ENDED_BY_ONE_STAGE,
    serial_recursion = GRIDFLOW_ENDED_BY_SERIAL_RECURSION,
    two_rows = GRIDFLOW_ENDED_BY_TWO_ROWS,
    relaxation = GRIDFLOW_ENDED_BY_RELAXATION,
    message_passing = GRIDFLOW_ENDED_BY_MESSAGE_PASSING,
    zones = GRIDFLOW_ENDED_BY_ZONES,
    sweep = GRIDFLOW_ENDED_BY_SWEEP,
    branching = GRIDFLOW_ENDED_BY_BRANCHING,
    exact_proof = GRIDFLOW_ENDED_BY_EXACT_PROOF,
};

enum class Class : int32_t {
    polynomial = GRIDFLOW_CLASS_POLYNOMIAL,
    np_hard = GRIDFLOW_CLASS_NP_HARD,
    open = GRIDFLOW_CLASS_OPEN,
    outside_paper = GRIDFLOW_CLASS_OUTSIDE_PAPER,
};

enum class Field : int32_t {
    demand = GRIDFLOW_FIELD_DEMAND,
    receipts = GRIDFLOW_FIELD_RECEIPTS,
    opening_stock = GRIDFLOW_FIELD_OPENING_STOCK,
    lead_time = GRIDFLOW_FIELD_LEAD_TIME,
    safety_stock = GRIDFLOW_FIELD_SAFETY_STOCK,
    maximum_stock = GRIDFLOW_FIELD_MAXIMUM_STOCK,
    capacity = GRIDFLOW_FIELD_CAPACITY,
    minimum_order = GRIDFLOW_FIELD_MINIMUM_ORDER,
    order_multiple = GRIDFLOW_FIELD_ORDER_MULTIPLE,
    setup_cost = GRIDFLOW_FIELD_SETUP_COST,
    unit_cost = GRIDFLOW_FIELD_UNIT_COST,
    holding_cost = GRIDFLOW_FIELD_HOLDING_COST,
    backlog_cost = GRIDFLOW_FIELD_BACKLOG_COST,
    vehicle_size = GRIDFLOW_FIELD_VEHICLE_SIZE,
    vehicle_cost = GRIDFLOW_FIELD_VEHICLE_COST,
    usage = GRIDFLOW_FIELD_USAGE,
    safety_cost = GRIDFLOW_FIELD_SAFETY_COST,
    overtime_cost = GRIDFLOW_FIELD_OVERTIME_COST, ///< Only a network's resource has this field.
};

enum class Breaks : int32_t { incremental = GRIDFLOW_BREAKS_INCREMENTAL, all_units = GRIDFLOW_BREAKS_ALL_UNITS };

enum class Rule : int32_t {
    lead_time = GRIDFLOW_RULE_LEAD_TIME,
    capacity = GRIDFLOW_RULE_CAPACITY,
    maximum_stock = GRIDFLOW_RULE_MAXIMUM_STOCK,
    order_rules = GRIDFLOW_RULE_ORDER_RULES,
    resource = GRIDFLOW_RULE_RESOURCE,
    combination = GRIDFLOW_RULE_COMBINATION,
};

enum class ExceptionKind : int32_t {
    late_demand = GRIDFLOW_EXCEPTION_LATE_DEMAND,
    under_safety_stock = GRIDFLOW_EXCEPTION_UNDER_SAFETY_STOCK,
    over_maximum = GRIDFLOW_EXCEPTION_OVER_MAXIMUM,
};

inline int32_t version() noexcept { return gridflow_version(); }
inline const char *name(Status status) noexcept { return gridflow_status_name(int32_t(status)); }
inline const char *name(Code code) noexcept { return gridflow_error_name(int32_t(code)); }

class Error : public std::runtime_error {
public:
    Error(Code code, const std::string &message) : std::runtime_error(message), code_(code) {}
    Code code() const noexcept { return code_; }

private:
    Code code_;
};

/// An array argument: a vector, array, span or braced list, borrowed for the length of the call.
template <class T> class View {
public:
    View(std::initializer_list<T> values) noexcept : View(values.begin(), values.size(), Borrowed{}) {}
    template <class Values, class Pointer = decltype(std::data(std::declval<const Values &>())),
              class = std::enable_if_t<std::is_convertible_v<Pointer, const T *>>>
    View(const Values &values) noexcept : View(std::data(values), std::size(values), Borrowed{}) {}
    static View of(const T *data, std::size_t size) noexcept { return View(data, size, Borrowed{}); }

    const T *data() const noexcept { return data_; }
    int64_t size() const noexcept { return size_; }

private:
    struct Borrowed {};
    // An empty vector's pointer may be null, which the library would refuse.
    static constexpr T nothing{};
    View(const T *data, std::size_t size, Borrowed) noexcept : data_(size ? data : &nothing), size_(int64_t(size)) {}

    const T *data_;
    int64_t size_;
};

struct Vertex {
    int64_t row, column;
};

struct Arc {
    Kind kind;
    int64_t row, column;
};

struct Bounds {
    int64_t lower, capacity;
};

struct OrderRules {
    int64_t minimum, multiple;
};

struct Terminals {
    bool has_sources, has_sinks;
};

/// A grid's class, and its figures after it is trimmed and oriented.
struct Complexity {
    Class classification;
    int64_t rows, columns, capacities, down_capacities;
    bool transposed;
    std::vector<Terminals> terminal_rows;
    std::string reason;
};

struct Progress {
    double seconds, best, bound;
};

/// The counts of a solve's work. Programs may unpack this struct into four names, so `start_ignored` and `ended_by` are
/// members of each solution instead.
struct Statistics {
    int64_t labels, nodes, oracle_calls, peak_bytes;
};

/// Vertices that need `shortfall` more than the full arcs that enter them can bring.
struct Cut {
    int64_t shortfall;
    std::vector<Vertex> vertices;
    std::vector<Arc> arcs;
};

/// Where a plan first cannot be met, and the rule in the way.
struct Conflict {
    int64_t stage, period;
    Rule rule;
    double shortfall;
};

/// A run of periods in which a stage of a best-effort plan misses a limit. It is a planner's word: none is thrown.
struct PlanException {
    int64_t stage, first_period, last_period;
    ExceptionKind kind;
    double amount; ///< The largest miss in the run.
    std::string sentence;
};

struct PriceBreaks {
    std::vector<double> starts, prices;
};

struct Costs {
    double setups, purchases, vehicles, holding, backlog;
    double total() const noexcept { return setups + purchases + vehicles + holding + backlog; }
};

/// How a solve ended.
struct Outcome {
    Status status = Status::unsolved;
    bool has_flow = false;
    double objective = std::numeric_limits<double>::infinity();
    double bound = -std::numeric_limits<double>::infinity();
    Statistics statistics{};
    std::string explanation;
};

struct Solution : Outcome {
    int64_t rows = 0, columns = 0;
    std::vector<int64_t> flow; ///< By kind, row and column. Empty unless `has_flow`.
    std::optional<Cut> cut;
    std::optional<Arc> unbounded_arc;
    bool start_ignored = false; ///< Whether the solve was given a start that it could not use.
    EndedBy ended_by = EndedBy::no_search; ///< The method that ended the solve.

    /// The flow on an arc, which is 0 where it is closed.
    int64_t operator[](Arc arc) const {
        if (!has_flow) throw Error(Code::value, std::string("there is no flow: ") + name(status));
        if (arc.row < 0 || arc.row >= rows || arc.column < 0 || arc.column >= columns)
            throw Error(Code::outside, name(Code::outside));
        auto index = std::size_t((int64_t(arc.kind) * rows + arc.row) * columns + arc.column);
        return index < flow.size() ? flow[index] : 0;
    }
};

struct PlanSolution : Outcome {
    std::vector<double> orders, stock; ///< Indexed row * periods + period. Empty unless `has_flow`.
    std::optional<Costs> costs;
    std::optional<Conflict> conflict;
    std::vector<PlanException> exceptions{};
    int64_t rows = 0, periods = 0;
    bool start_ignored = false; ///< Whether the solve was given a start that it could not use.
    EndedBy ended_by = EndedBy::no_search; ///< The method that ended the solve.
};

/// One plan of `run_catalogue`. Where `error` is not ok, the status is unsolved, and `message` says why.
struct CatalogueSolution : PlanSolution {
    Code error = Code::ok;
    std::string message;
};

/// What a caller's own orders lead to.
struct PricedOrders {
    std::vector<double> stock;
    Costs costs;
};

/// One plan of `solve_catalogue`. Where `error` is not ok, the status is unsolved.
struct CatalogueItem {
    Code error;
    Status status;
    double objective;
    std::vector<double> orders, stock; ///< Empty where the objective is infinite.
};

/// An item's orders in a network, and what they lead to.
struct NetworkItem {
    std::vector<std::vector<double>> orders{}; ///< The orders are indexed [row][period], and row 0 is the item's own.
    std::vector<double> stock{};
    Costs costs{};                           ///< These leave out the costs of resources.
    std::vector<PlanException> exceptions{}; ///< The `stage` of each is the item's number.
};

/// What the orders of a network ask of a resource, and what that costs, in each period.
struct NetworkResource {
    std::vector<double> load, overtime, setup_cost, vehicle_cost, overtime_cost;
    std::vector<double> price; ///< A price estimates what one more unit of capacity would save.
};

/// Items that share nothing with the rest of their network, and how their own solve ended.
struct NetworkPart {
    std::vector<int64_t> items;
    Status status = Status::unsolved;
    double cost = 0, bound = 0; ///< These cover the further periods of a lookahead too.
};

/// Where a network cannot be met, and the rule in the way. A conflict has an item, a resource or both.
struct NetworkConflict {
    std::optional<int64_t> item, resource;
    int64_t period;
    Rule rule;
    double shortfall;
};

/// `items`, `resources` and `parts` are empty unless `has_flow`.
struct NetworkSolution : Outcome {
    std::vector<NetworkItem> items;
    std::vector<NetworkResource> resources;
    std::vector<NetworkPart> parts;
    std::optional<NetworkConflict> conflict;
    bool start_ignored = false;            ///< This tells whether the solve was given a start that it could not use.
    EndedBy ended_by = EndedBy::no_search; ///< This is the method that ended the solve.
};

/// What a caller's own orders for a network lead to.
struct PricedNetwork {
    double cost = 0;
    std::vector<NetworkItem> items;
    std::vector<NetworkResource> resources;
};

/// The cost of so many units on an arc.
using Oracle = std::function<double(Arc arc, int64_t flow)>;
/// Returns true to go on.
using ProgressCallback = std::function<bool(Progress)>;
/// Returns true to go on.
using CatalogueCallback = std::function<bool(int64_t done, int64_t count)>;

namespace detail {

/// For calls on a const handle, which keep no message.
inline void check(int32_t code) {
    if (code != GRIDFLOW_OK) throw Error(Code(code), name(Code(code)));
}

/// The length of two arrays that the library takes with one count.
template <class First, class Second> int64_t common_size(View<First> first, View<Second> second) {
    if (first.size() == second.size()) return first.size();
    throw Error(Code::length, "the arrays have " + std::to_string(first.size()) + " and " +
                                  std::to_string(second.size()) + " values, but must have the same number");
}

template <class T, void (*destroy)(T *)> class Handle {
public:
    /// The C handle, which this object still owns. It is null after a move.
    T *get() noexcept { return pointer_.get(); }
    const T *get() const noexcept { return pointer_.get(); }

protected:
    template <class Make, class... Arguments> explicit Handle(Make make, Arguments... arguments) {
        T *pointer = nullptr;
        check(make(arguments..., &pointer));
        pointer_.reset(pointer);
    }

private:
    struct Deleter {
        void operator()(T *pointer) const noexcept { destroy(pointer); }
    };
    std::unique_ptr<T, Deleter> pointer_;
};

/// The callbacks of one call into the library, and the first exception that any of them threw.
struct Call {
    const Oracle *oracle = nullptr;
    const ProgressCallback *progress = nullptr;
    const CatalogueCallback *catalogue = nullptr;
    std::exception_ptr thrown;

    template <class Body> static int32_t guard(void *user_data, Body body) noexcept {
        Call &call = *static_cast<Call *>(user_data);
        try {
            return !call.thrown && body(call) ? 0 : 1;
        } catch (...) {
            call.thrown = std::current_exception();
            return 1;
        }
    }

    static int32_t on_cost(void *data, int32_t kind, int64_t row, int64_t column, int64_t flow, double *cost) noexcept {
        return guard(data, [&](Call &call) {
            *cost = (*call.oracle)(Arc{Kind(kind), row, column}, flow);
            return true;
        });
    }

    static int32_t on_progress(void *data, double seconds, double best, double bound) noexcept {
        return guard(data, [&](Call &call) { return (*call.progress)(Progress{seconds, best, bound}); });
    }

    static int32_t on_catalogue(void *data, int64_t done, int64_t count) noexcept {
        return guard(data, [&](Call &call) { return (*call.catalogue)(done, count); });
    }
};

inline Costs costs_of(const double *parts) noexcept {
    return {parts[GRIDFLOW_COST_SETUPS], parts[GRIDFLOW_COST_PURCHASES], parts[GRIDFLOW_COST_VEHICLES],
            parts[GRIDFLOW_COST_HOLDING], parts[GRIDFLOW_COST_BACKLOG]};
}

inline std::size_t cells(const gridflow_plan *plan) noexcept {
    return std::size_t(gridflow_plan_rows(plan) * gridflow_plan_periods(plan));
}

inline void set_shape(PlanSolution &solution, const gridflow_plan *plan) noexcept {
    solution.rows = gridflow_plan_rows(plan);
    solution.periods = gridflow_plan_periods(plan);
}

inline std::string shape_text(int64_t rows, int64_t columns) {
    return std::to_string(rows) + " x " + std::to_string(columns);
}

/// The library sees no shapes, so it would take a start of another shape for one that breaks the rules.
inline Error misshapen_start(const std::string &given, const std::string &needed) {
    return Error(Code::length, "the start has " + given + " values, but needs " + needed);
}

/// A plan's starting orders, from any form that holds them. They are empty after a solve that found none.
inline View<double> start_orders(const gridflow_plan *plan, View<double> orders) {
    if (orders.size() == 0 || std::size_t(orders.size()) == cells(plan)) return orders;
    throw misshapen_start(std::to_string(orders.size()),
                          shape_text(gridflow_plan_rows(plan), gridflow_plan_periods(plan)));
}

inline View<double> start_orders(const gridflow_plan *plan, const CatalogueItem &item) {
    return start_orders(plan, View<double>(item.orders));
}

inline View<double> start_orders(const gridflow_plan *plan, const PlanSolution &solution) {
    int64_t rows = gridflow_plan_rows(plan), periods = gridflow_plan_periods(plan);
    if (solution.has_flow && (solution.rows != rows || solution.periods != periods))
        throw misshapen_start(shape_text(solution.rows, solution.periods), shape_text(rows, periods));
    return start_orders(plan, View<double>(solution.orders));
}

inline std::size_t cells(const gridflow_network *network) noexcept {
    return std::size_t(gridflow_network_rows(network) * gridflow_network_periods(network));
}

inline int64_t item_rows(const gridflow_network *network, int64_t item) noexcept {
    bool is_last = item + 1 == gridflow_network_items(network);
    int64_t end = is_last ? gridflow_network_rows(network) : gridflow_network_first_row(network, item + 1);
    return end - gridflow_network_first_row(network, item);
}

/// The library sees no shapes, so the orders of a network are measured here.
inline void check_count(std::size_t given, int64_t needed, const std::string &what) {
    if (int64_t(given) == needed) return;
    throw Error(Code::length, "the number of " + what + " is " + std::to_string(given) + ", but must be " +
                                  std::to_string(needed));
}

/// Joins the orders of a network's items end to end, as the library takes them.
inline std::vector<double> joined_orders(const gridflow_network *network, const std::vector<NetworkItem> &items) {
    if (!network) check(GRIDFLOW_ERROR_NULL);
    check_count(items.size(), gridflow_network_items(network), "items");
    std::vector<double> joined;
    for (std::size_t item = 0; item < items.size(); item++) {
        std::string place = " in the orders of item " + std::to_string(item);
        check_count(items[item].orders.size(), item_rows(network, int64_t(item)), "rows" + place);
        for (const std::vector<double> &row : items[item].orders) {
            check_count(row.size(), gridflow_network_periods(network), "periods" + place);
            joined.insert(joined.end(), row.begin(), row.end());
        }
    }
    return joined;
}

/// Copies one row out of a network's buffer of orders or stock.
inline std::vector<double> row_of(const double *buffer, int64_t row, int64_t periods) {
    return std::vector<double>(buffer + row * periods, buffer + (row + 1) * periods);
}

/// A catalogue's plans, and their orders and stock end to end, as the library takes them.
struct Catalogue {
    std::vector<const gridflow_plan *> plans;
    std::vector<std::size_t> starts{0};
    std::vector<double> orders, stock;

    void add(const gridflow_plan *plan) {
        plans.push_back(plan);
        starts.push_back(starts.back() + cells(plan));
    }
    /// One spare value keeps the pointers from being null when every plan has been moved from.
    void make_room() {
        orders.resize(starts.back() + 1);
        stock.resize(starts.back() + 1);
    }

    int64_t count() const noexcept { return int64_t(plans.size()); }
    int64_t length() const noexcept { return int64_t(starts.back()); }

    template <class Result> void copy_orders_and_stock(std::size_t item, Result &result) const {
        result.orders.assign(orders.data() + starts[item], orders.data() + starts[item + 1]);
        result.stock.assign(stock.data() + starts[item], stock.data() + starts[item + 1]);
    }
};

} // namespace detail

class Grid : public detail::Handle<gridflow_grid, gridflow_grid_free> {
public:
    Grid(int64_t rows, int64_t columns) : Handle(gridflow_grid_new, rows, columns) {}

    /// An independent grid with the same supplies, bounds, rules, costs and fixings.
    [[nodiscard]] Grid copy() const { return Grid(get()); }

    void set_supplies(View<int64_t> supplies) {
        check(gridflow_grid_set_supplies(get(), supplies.data(), supplies.size()));
    }
    void set_bounds(Arc arc, int64_t lower, int64_t capacity) { set(gridflow_grid_set_bounds, arc, lower, capacity); }
    void set_order_rules(Arc arc, int64_t minimum, int64_t multiple) {
        set(gridflow_grid_set_order_rules, arc, minimum, multiple);
    }
    void set_setup_fixing(Arc arc, SetupFixing fixing) { set(gridflow_grid_set_setup_fixing, arc, int32_t(fixing)); }
    void set_linear_cost(Arc arc, double setup, double unit) { set(gridflow_grid_set_linear_cost, arc, setup, unit); }
    void set_tiered_cost(Arc arc, double setup, View<int64_t> starts, View<double> prices) {
        set(gridflow_grid_set_tiered_cost, arc, setup, starts.data(), prices.data(),
            detail::common_size(starts, prices));
    }
    void set_power_cost(Arc arc, double setup, double unit, double scale, double power) {
        set(gridflow_grid_set_power_cost, arc, setup, unit, scale, power);
    }
    void set_piecewise_cost(Arc arc, View<int64_t> starts, View<double> fixed, View<double> prices) {
        detail::common_size(starts, fixed);
        set(gridflow_grid_set_piecewise_cost, arc, starts.data(), fixed.data(), prices.data(),
            detail::common_size(starts, prices));
    }
    void set_oracle_cost(Arc arc) { set(gridflow_grid_set_oracle_cost, arc); }
    void set_oracle_breaks(Arc arc, View<int64_t> breaks) {
        set(gridflow_grid_set_oracle_breaks, arc, breaks.data(), breaks.size());
    }
    void set_oracle_shapeless(Arc arc) { set(gridflow_grid_set_oracle_shapeless, arc); }
    void set_row_bounds(Kind kind, int64_t row, View<int64_t> lowers, View<int64_t> capacities) {
        check(gridflow_grid_set_row_bounds(get(), int32_t(kind), row, lowers.data(), capacities.data(),
                                           detail::common_size(lowers, capacities)));
    }
    void set_row_linear_costs(Kind kind, int64_t row, View<double> setups, View<double> units) {
        check(gridflow_grid_set_row_linear_costs(get(), int32_t(kind), row, setups.data(), units.data(),
                                                 detail::common_size(setups, units)));
    }

    int64_t rows() const noexcept { return gridflow_grid_rows(get()); }
    int64_t columns() const noexcept { return gridflow_grid_columns(get()); }
    int64_t flow_length() const noexcept { return gridflow_grid_flow_length(get()); }

    std::vector<int64_t> supplies() const {
        std::vector<int64_t> values(std::size_t(rows() * columns()));
        detail::check(gridflow_grid_get_supplies(get(), values.data(), int64_t(values.size())));
        return values;
    }
    Bounds bounds(Arc arc) const {
        Bounds found{};
        query(gridflow_grid_get_bounds, arc, &found.lower, &found.capacity);
        return found;
    }
    OrderRules order_rules(Arc arc) const {
        OrderRules found{};
        query(gridflow_grid_get_order_rules, arc, &found.minimum, &found.multiple);
        return found;
    }
    SetupFixing setup_fixing(Arc arc) const {
        int32_t found = 0;
        query(gridflow_grid_get_setup_fixing, arc, &found);
        return SetupFixing(found);
    }
    double cost(Arc arc, int64_t flow) const {
        double found = 0;
        query(gridflow_grid_get_cost, arc, flow, &found);
        return found;
    }

    Complexity complexity() const {
        int64_t figures[GRIDFLOW_FIGURE_COUNT];
        detail::check(gridflow_grid_complexity(get(), figures, GRIDFLOW_FIGURE_COUNT));
        std::vector<int32_t> bits(static_cast<std::size_t>(figures[GRIDFLOW_FIGURE_ROWS]));
        if (!bits.empty()) detail::check(gridflow_grid_terminal_rows(get(), bits.data(), int64_t(bits.size())));
        std::vector<Terminals> terminals;
        for (int32_t row : bits)
            terminals.push_back({(row & GRIDFLOW_HAS_SOURCES) != 0, (row & GRIDFLOW_HAS_SINKS) != 0});
        return {Class(figures[GRIDFLOW_FIGURE_CLASS]),
                figures[GRIDFLOW_FIGURE_ROWS],
                figures[GRIDFLOW_FIGURE_COLUMNS],
                figures[GRIDFLOW_FIGURE_CAPACITIES],
                figures[GRIDFLOW_FIGURE_DOWN_CAPACITIES],
                figures[GRIDFLOW_FIGURE_TRANSPOSED] != 0,
                std::move(terminals),
                gridflow_grid_complexity_reason(get())};
    }

private:
    explicit Grid(const gridflow_grid *original) : Handle(gridflow_grid_copy, original) {}

    void check(int32_t code) const {
        if (code != GRIDFLOW_OK) throw Error(Code(code), gridflow_grid_error(get()));
    }
    template <class Setter, class... Values> void set(Setter setter, Arc arc, Values... values) {
        check(setter(get(), int32_t(arc.kind), arc.row, arc.column, values...));
    }
    template <class Getter, class... Values> void query(Getter getter, Arc arc, Values... values) const {
        detail::check(getter(get(), int32_t(arc.kind), arc.row, arc.column, values...));
    }
};

class Plan : public detail::Handle<gridflow_plan, gridflow_plan_free> {
public:
    Plan(int64_t stages, int64_t periods) : Handle(gridflow_plan_new, stages, periods) {}

    /// An independent plan with the same fields, suppliers and price lists.
    [[nodiscard]] Plan copy() const { return Plan(get()); }

    void set(int64_t stage, Field field, View<double> values) {
        check(gridflow_plan_set(get(), stage, int32_t(field), values.data(), values.size()));
    }
    /// Braces always make a list. Without this overload, `{}` would be the number 0.
    void set(int64_t stage, Field field, std::initializer_list<double> values) {
        set(stage, field, View<double>(values));
    }
    void set(int64_t stage, Field field, double value) { set(stage, field, View<double>::of(&value, 1)); }
    void set_price_breaks(int64_t stage, Breaks kind, View<double> starts, View<double> prices) {
        check(gridflow_plan_set_price_breaks(get(), stage, int32_t(kind), starts.data(), prices.data(),
                                             detail::common_size(starts, prices)));
    }
    /// Adds a further supplier of stage 0, and gives its row, which stands for a stage in the other methods.
    int64_t add_supplier() {
        int64_t row = 0;
        check(gridflow_plan_add_supplier(get(), &row));
        return row;
    }
    void set_best_effort(bool on) { check(gridflow_plan_set_best_effort(get(), on)); }
    /// Has the plan solved as if business went on for this many further periods.
    void set_lookahead(int64_t periods) { check(gridflow_plan_set_lookahead(get(), periods)); }

    int64_t stages() const noexcept { return gridflow_plan_stages(get()); }
    /// The stages, and then the further suppliers.
    int64_t rows() const noexcept { return gridflow_plan_rows(get()); }
    int64_t periods() const noexcept { return gridflow_plan_periods(get()); }
    bool best_effort() const noexcept { return gridflow_plan_best_effort(get()) != 0; }
    int64_t lookahead() const noexcept { return gridflow_plan_lookahead(get()); }

    /// A field's value in each period.
    std::vector<double> values(int64_t stage, Field field) const {
        std::vector<double> found(static_cast<std::size_t>(periods()));
        detail::check(gridflow_plan_get(get(), stage, int32_t(field), found.data(), periods()));
        return found;
    }

    /// A price list, which is empty if there is none.
    PriceBreaks price_breaks(int64_t stage, Breaks kind) const {
        int64_t count = gridflow_plan_price_break_count(get(), stage, int32_t(kind));
        // A spare value keeps the pointers from being null.
        std::vector<double> starts(std::size_t(count + 1)), prices(starts.size());
        detail::check(gridflow_plan_get_price_breaks(get(), stage, int32_t(kind), starts.data(), prices.data(), count));
        starts.pop_back();
        prices.pop_back();
        return {std::move(starts), std::move(prices)};
    }

private:
    explicit Plan(const gridflow_plan *original) : Handle(gridflow_plan_copy, original) {}

    friend class Network;
    Plan(const detail::Handle<gridflow_network, gridflow_network_free> &network, int64_t item)
        : Handle(gridflow_network_copy_item, network.get(), item) {}

    void check(int32_t code) const {
        if (code != GRIDFLOW_OK) throw Error(Code(code), gridflow_plan_error(get()));
    }
};

/// Many items that are planned together. A method that is given no row takes the item's own, which is row 0.
class Network : public detail::Handle<gridflow_network, gridflow_network_free> {
public:
    /// Each unit ordered takes this quantity of the component.
    struct Usage {
        int64_t component;
        double quantity;
    };

    /// An order of x > 0 loads the resource with setup + unit * x.
    struct Load {
        int64_t resource;
        double setup, unit;
    };

    explicit Network(int64_t periods) : Handle(gridflow_network_new, periods) {}

    /// Gives an independent network with the same items, usages, resources and loads.
    [[nodiscard]] Network copy() const { return Network(get(), Copied{}); }

    /// Copies a plan of one stage, with its suppliers, and gives the number of the new item.
    int64_t add_item(const Plan &plan) {
        int64_t item = 0;
        check(gridflow_network_add_item(get(), plan.get(), &item));
        return item;
    }
    void set_usage(int64_t item, int64_t component, double quantity) { set_usage(item, own_row, component, quantity); }
    void set_usage(int64_t item, int64_t row, int64_t component, double quantity) {
        check(gridflow_network_set_usage(get(), item, row, component, quantity));
    }

    /// Adds a resource with no cost and no limit, and gives its number.
    int64_t add_resource() {
        int64_t resource = 0;
        check(gridflow_network_add_resource(get(), &resource));
        return resource;
    }
    void set_resource(int64_t resource, Field field, View<double> values) {
        check(gridflow_network_set_resource(get(), resource, int32_t(field), values.data(), values.size()));
    }
    /// Braces always make a list. Without this overload, `{}` would be the number 0.
    void set_resource(int64_t resource, Field field, std::initializer_list<double> values) {
        set_resource(resource, field, View<double>(values));
    }
    void set_resource(int64_t resource, Field field, double value) {
        set_resource(resource, field, View<double>::of(&value, 1));
    }
    void set_load(int64_t item, int64_t resource, double setup, double unit) {
        set_load(item, own_row, resource, setup, unit);
    }
    void set_load(int64_t item, int64_t row, int64_t resource, double setup, double unit) {
        check(gridflow_network_set_load(get(), item, row, resource, setup, unit));
    }

    void set_best_effort(bool on) { check(gridflow_network_set_best_effort(get(), on)); }
    /// Has the network solved as if business went on for this many further periods.
    void set_lookahead(int64_t periods) { check(gridflow_network_set_lookahead(get(), periods)); }

    int64_t periods() const noexcept { return gridflow_network_periods(get()); }
    int64_t items() const noexcept { return gridflow_network_items(get()); }
    int64_t resources() const noexcept { return gridflow_network_resources(get()); }
    /// Counts the rows of all items: each has its own, and one for each further supplier.
    int64_t rows() const noexcept { return gridflow_network_rows(get()); }
    bool best_effort() const noexcept { return gridflow_network_best_effort(get()) != 0; }
    int64_t lookahead() const noexcept { return gridflow_network_lookahead(get()); }

    /// Gives an independent copy of an item's plan, with the network's lookahead and best effort.
    [[nodiscard]] Plan copy_item(int64_t item) const { return Plan(*this, item); }

    /// Gives the value in each period of a resource's field.
    std::vector<double> resource_values(int64_t resource, Field field) const {
        std::vector<double> found(static_cast<std::size_t>(periods()));
        detail::check(gridflow_network_get_resource(get(), resource, int32_t(field), found.data(), periods()));
        return found;
    }

    std::vector<Usage> usages(int64_t item, int64_t row = own_row) const {
        int64_t count = gridflow_network_usage_count(get(), item, row);
        // A spare value keeps the pointers from being null.
        std::vector<int64_t> components(std::size_t(count + 1));
        std::vector<double> quantities(components.size());
        detail::check(gridflow_network_get_usages(get(), item, row, components.data(), quantities.data(), count));
        std::vector<Usage> found;
        for (std::size_t k = 0; k < std::size_t(count); k++) found.push_back({components[k], quantities[k]});
        return found;
    }

    std::vector<Load> loads(int64_t item, int64_t row = own_row) const {
        int64_t count = gridflow_network_load_count(get(), item, row);
        // A spare value keeps the pointers from being null.
        std::vector<int64_t> used(std::size_t(count + 1));
        std::vector<double> setups(used.size()), units(used.size());
        detail::check(gridflow_network_get_loads(get(), item, row, used.data(), setups.data(), units.data(), count));
        std::vector<Load> found;
        for (std::size_t k = 0; k < std::size_t(count); k++) found.push_back({used[k], setups[k], units[k]});
        return found;
    }

    /// Gives the number of each item's part. Parts share no usage and no resource, and are solved apart.
    std::vector<int64_t> parts() const {
        // A spare value keeps the pointer from being null.
        std::vector<int64_t> found(std::size_t(items() + 1));
        detail::check(gridflow_network_parts(get(), found.data(), items()));
        found.pop_back();
        return found;
    }

private:
    static constexpr int64_t own_row = 0;

    // Without this tag, `Network(0)` could also mean a copy of a null pointer.
    struct Copied {};
    Network(const gridflow_network *original, Copied) : Handle(gridflow_network_copy, original) {}

    void check(int32_t code) const {
        if (code != GRIDFLOW_OK) throw Error(Code(code), gridflow_network_error(get()));
    }
};

/// Safe from any thread. `cancel` is safe in a signal handler too.
class CancelToken : public detail::Handle<gridflow_cancel_token, gridflow_cancel_token_free> {
public:
    CancelToken() : Handle(gridflow_cancel_token_new) {}

    void cancel() const noexcept { gridflow_cancel_token_cancel(get()); }
    void reset() const noexcept { gridflow_cancel_token_reset(get()); }
    bool is_cancelled() const noexcept { return gridflow_cancel_token_is_cancelled(get()) != 0; }
};

class Solver : public detail::Handle<gridflow_solver, gridflow_solver_free> {
public:
    Solver() : Handle(gridflow_solver_new) {}

    void set_time_limit(double seconds) { check(gridflow_solver_set_time_limit(get(), seconds)); }
    void set_memory_limit(int64_t bytes) { check(gridflow_solver_set_memory_limit(get(), bytes)); }
    void set_gap(double gap) { check(gridflow_solver_set_gap(get(), gap)); }
    void set_threads(int64_t threads) { check(gridflow_solver_set_threads(get(), threads)); }
    void set_method(Method method) { check(gridflow_solver_set_method(get(), int32_t(method))); }
    /// The solver does not need the token to outlive it.
    void set_cancel_token(const CancelToken &token) { check(gridflow_solver_set_cancel_token(get(), token.get())); }
    void set_cancel_token(std::nullptr_t) { check(gridflow_solver_set_cancel_token(get(), nullptr)); }
    /// Only what costs less is wanted, until it is set again. Infinity lifts it.
    void set_cutoff(double cost) { check(gridflow_solver_set_cutoff(get(), cost)); }

    /// A start for the next solve of a grid. The kinds that it leaves out are 0, and an empty one is no start.
    void set_start(const Grid &grid, View<int64_t> flow) {
        if (flow.size() == 0) return send_start(flow);
        if (!grid.get()) detail::check(GRIDFLOW_ERROR_NULL);

        int64_t cells = grid.rows() * grid.columns();
        int64_t last_kind = flow.size() / cells - 1;
        if (flow.size() % cells != 0 || last_kind < GRIDFLOW_DOWN || last_kind > GRIDFLOW_DOWN_BACKWARD) {
            std::string needed = detail::shape_text(grid.rows(), grid.columns()) + " for each of 2 to 6 kinds";
            throw detail::misshapen_start(std::to_string(flow.size()), needed);
        }
        if (flow.size() >= grid.flow_length()) return send_start(flow);

        std::vector<int64_t> padded(flow.data(), flow.data() + flow.size());
        padded.resize(std::size_t(grid.flow_length()));
        send_start(padded);
    }
    void set_start(const Grid &grid, const Solution &solution) {
        if (solution.has_flow && (solution.rows != grid.rows() || solution.columns != grid.columns()))
            throw detail::misshapen_start(detail::shape_text(solution.rows, solution.columns),
                                          detail::shape_text(grid.rows(), grid.columns()));
        set_start(grid, View<int64_t>(solution.flow));
    }

    /// A start for the next solve of a plan. An empty one is no start.
    void set_start(const Plan &plan, View<double> orders) {
        send_start_orders(detail::start_orders(plan.get(), orders));
    }
    void set_start(const Plan &plan, const PlanSolution &solution) {
        send_start_orders(detail::start_orders(plan.get(), solution));
    }

    /// Sets a start for the next solve of a network, from all rows end to end. An empty one is no start.
    void set_start(const Network &network, View<double> orders) {
        if (orders.size() != 0 && std::size_t(orders.size()) != detail::cells(network.get()))
            throw detail::misshapen_start(std::to_string(orders.size()),
                                          detail::shape_text(network.rows(), network.periods()));
        send_start_orders(orders);
    }
    /// Only the `orders` of each item are read.
    void set_start(const Network &network, const std::vector<NetworkItem> &items) {
        if (items.empty()) return send_start_orders({});
        send_start_orders(detail::joined_orders(network.get(), items));
    }
    void set_start(const Network &network, const NetworkSolution &solution) { set_start(network, solution.items); }

    /// A start for the next catalogue: a range with a result, or a vector of orders, for each plan.
    /// A plan whose own start is empty has `start_ignored`.
    template <class Plans, class Starts> void set_catalogue_start(const Plans &plans, const Starts &starts) {
        detail::Catalogue catalogue = catalogue_of(plans);
        auto count = int64_t(std::distance(std::begin(starts), std::end(starts)));
        if (count != catalogue.count())
            throw Error(Code::length, "there are " + std::to_string(count) + " starts for " +
                                          std::to_string(catalogue.count()) + " plans");

        // An order below 0 makes a plan ignore its part.
        std::vector<double> orders(std::size_t(catalogue.length()), -1.0);
        std::size_t item = 0;
        for (const auto &start : starts) {
            try {
                View<double> own = detail::start_orders(catalogue.plans[item], start);
                std::copy_n(own.data(), own.size(), orders.data() + catalogue.starts[item]);
            } catch (const Error &error) {
                throw Error(error.code(), "plan " + std::to_string(item) + ": " + error.what());
            }
            item++;
        }
        send_start_orders(orders);
    }

    /// Withdraws any start that no solve has used yet.
    void clear_start() {
        send_start({});
        send_start_orders({});
    }

    /// Without an oracle, the arcs that have no built-in cost are free.
    Solution solve(const Grid &grid, const Oracle &oracle = {}, const ProgressCallback &progress = {}) {
        Solution solution;
        solve_into(solution, grid, oracle, progress);
        return solution;
    }

    /// Reuses a solution's memory, for inner loops. After an exception it is unsolved.
    void solve_into(Solution &solution, const Grid &grid, const Oracle &oracle = {},
                    const ProgressCallback &progress = {}) {
        std::vector<int64_t> flow = std::move(solution.flow);
        solution = Solution();
        flow.resize(std::size_t(grid.flow_length()));
        run(oracle, progress, [&](gridflow_cost_oracle entry, void *data) {
            return gridflow_solve(get(), grid.get(), entry, data, flow.data(), int64_t(flow.size()));
        });
        read_outcome(solution);
        if (!solution.has_flow) flow.clear();
        solution.flow = std::move(flow);
        solution.rows = grid.rows();
        solution.columns = grid.columns();
        solution.start_ignored = was_start_ignored();
        solution.ended_by = read_ended_by();
        if (solution.status == Status::infeasible) solution.cut = read_cut(solution.rows, solution.columns);
        if (solution.status == Status::unbounded) solution.unbounded_arc = read_unbounded_arc();
    }

    PlanSolution solve(const Plan &plan, const ProgressCallback &progress = {}) {
        PlanSolution solution;
        std::vector<double> orders(detail::cells(plan.get())), stock(orders.size());
        run({}, progress, [&](gridflow_cost_oracle, void *) {
            return gridflow_plan_solve(get(), plan.get(), orders.data(), stock.data(), int64_t(orders.size()));
        });
        read_plan_outcome(solution);
        detail::set_shape(solution, plan.get());
        if (solution.has_flow) {
            solution.orders = std::move(orders);
            solution.stock = std::move(stock);
        }
        return solution;
    }

    NetworkSolution solve(const Network &network, const ProgressCallback &progress = {}) {
        std::size_t cells = detail::cells(network.get());
        // A spare value keeps the pointers from being null where there are no items.
        std::vector<double> orders(cells + 1), stock(cells + 1);
        run({}, progress, [&](gridflow_cost_oracle, void *) {
            return gridflow_network_solve(get(), network.get(), orders.data(), stock.data(), int64_t(cells));
        });

        NetworkSolution solution;
        read_outcome(solution);
        solution.start_ignored = was_start_ignored();
        solution.ended_by = read_ended_by();
        solution.conflict = read_network_conflict();
        if (solution.has_flow) {
            solution.items = read_items(network, GRIDFLOW_ORDERS_SOLVED, orders.data(), stock.data());
            solution.resources = read_resources(network, GRIDFLOW_ORDERS_SOLVED);
            solution.parts = read_parts(network);
        }
        return solution;
    }

    /// Checks the caller's own flow, and gives its cost.
    double price(const Grid &grid, View<int64_t> flow, const Oracle &oracle = {}) {
        double cost = 0;
        run(oracle, {}, [&](gridflow_cost_oracle entry, void *data) {
            return gridflow_price_flow(get(), grid.get(), entry, data, flow.data(), flow.size(), &cost);
        });
        return cost;
    }

    /// Checks the caller's own orders, and gives their stock and cost.
    PricedOrders price(const Plan &plan, View<double> orders) {
        std::vector<double> stock(detail::cells(plan.get()));
        double parts[GRIDFLOW_COST_COUNT];
        check(gridflow_plan_price(get(), plan.get(), orders.data(), stock.data(),
                                  detail::common_size(orders, View<double>(stock)), parts, GRIDFLOW_COST_COUNT));
        return {std::move(stock), detail::costs_of(parts)};
    }

    /// Checks the caller's own orders for a network, given as all rows end to end, and gives what they lead to.
    PricedNetwork price(const Network &network, View<double> orders) {
        if (!network.get()) detail::check(GRIDFLOW_ERROR_NULL);
        std::size_t cells = detail::cells(network.get());
        detail::check_count(std::size_t(orders.size()), int64_t(cells), "orders");
        // A spare value keeps the pointer from being null where there are no items.
        std::vector<double> stock(cells + 1);
        PricedNetwork priced;
        check(gridflow_network_price(get(), network.get(), orders.data(), stock.data(), orders.size(), &priced.cost));
        priced.items = read_items(network, GRIDFLOW_ORDERS_PRICED, orders.data(), stock.data());
        priced.resources = read_resources(network, GRIDFLOW_ORDERS_PRICED);
        return priced;
    }
    /// Only the `orders` of each item are read.
    PricedNetwork price(const Network &network, const std::vector<NetworkItem> &items) {
        return price(network, View<double>(detail::joined_orders(network.get(), items)));
    }

    /// The limits that the orders last priced miss. Only best effort accepts such orders.
    std::vector<PlanException> priced_exceptions() { return read_exceptions(GRIDFLOW_ORDERS_PRICED); }

    /// Solves any range of plans within `budget` seconds in all. One bad plan does not stop the rest.
    template <class Plans>
    std::vector<CatalogueSolution> run_catalogue(const Plans &plans, double budget = no_budget,
                                                 const CatalogueCallback &progress = {}) {
        std::vector<CatalogueSolution> solutions;
        run_catalogue_into(solutions, plans, budget, progress);
        return solutions;
    }

    /// Fills `solutions` before it rethrows an exception of `progress`, so the plans that were done are kept.
    template <class Plans>
    void run_catalogue_into(std::vector<CatalogueSolution> &solutions, const Plans &plans, double budget = no_budget,
                            const CatalogueCallback &progress = {}) {
        detail::Catalogue catalogue = catalogue_of(plans);
        solutions.clear();
        if (catalogue.plans.empty()) return;

        detail::Call call;
        call.catalogue = &progress;
        int32_t code = gridflow_plan_run_catalogue(get(), catalogue.plans.data(), catalogue.count(),
                                                   catalogue.orders.data(), catalogue.stock.data(), catalogue.length(),
                                                   budget, progress ? call.on_catalogue : nullptr, &call);
        if (code == GRIDFLOW_OK) solutions = read_catalogue(catalogue);
        finish(call, code);
    }

    /// Like `run_catalogue`, but with no budget, and it gives only each plan's status, cost, orders and stock.
    template <class Plans>
    std::vector<CatalogueItem> solve_catalogue(const Plans &plans, const CatalogueCallback &progress = {}) {
        detail::Catalogue catalogue = catalogue_of(plans);
        if (catalogue.plans.empty()) return {};

        std::vector<double> objectives(catalogue.plans.size());
        std::vector<int32_t> statuses(catalogue.plans.size());
        detail::Call call;
        call.catalogue = &progress;
        finish(call, gridflow_plan_solve_catalogue(get(), catalogue.plans.data(), catalogue.count(),
                                                   catalogue.orders.data(), catalogue.stock.data(), catalogue.length(),
                                                   statuses.data(), objectives.data(),
                                                   progress ? call.on_catalogue : nullptr, &call));

        std::vector<CatalogueItem> items(catalogue.plans.size());
        for (std::size_t item = 0; item < items.size(); item++) {
            bool failed = statuses[item] < 0;
            items[item].error = failed ? Code(-statuses[item]) : Code::ok;
            items[item].status = failed ? Status::unsolved : Status(statuses[item]);
            items[item].objective = objectives[item];
            bool has_orders = objectives[item] < std::numeric_limits<double>::max();
            if (has_orders) catalogue.copy_orders_and_stock(item, items[item]);
        }
        return items;
    }

private:
    template <class Plans> static detail::Catalogue catalogue_of(const Plans &plans) {
        detail::Catalogue catalogue;
        for (const Plan &plan : plans) catalogue.add(plan.get());
        catalogue.make_room();
        return catalogue;
    }

    void check(int32_t code) const {
        if (code != GRIDFLOW_OK) throw Error(Code(code), gridflow_solver_error(get()));
    }

    void send_start(View<int64_t> flow) { check(gridflow_solver_set_start(get(), flow.data(), flow.size())); }
    void send_start_orders(View<double> orders) {
        check(gridflow_solver_set_start_orders(get(), orders.data(), orders.size()));
    }
    bool was_start_ignored() const noexcept {
        return gridflow_solver_statistic(get(), GRIDFLOW_STATISTIC_START_IGNORED) == 1;
    }
    EndedBy read_ended_by() const noexcept {
        return EndedBy(gridflow_solver_statistic(get(), GRIDFLOW_STATISTIC_ENDED_BY));
    }

    void finish(const detail::Call &call, int32_t code) const {
        if (call.thrown) std::rethrow_exception(call.thrown);
        check(code);
    }

    template <class Body> void run(const Oracle &oracle, const ProgressCallback &progress, Body body) {
        detail::Call call;
        call.oracle = &oracle;
        call.progress = &progress;
        // The library must not keep a pointer to `call`. Removing it clears the message, so that comes last.
        auto remove = [](gridflow_solver *solver) { gridflow_solver_set_progress(solver, nullptr, nullptr); };
        if (progress) check(gridflow_solver_set_progress(get(), call.on_progress, &call));
        std::unique_ptr<gridflow_solver, decltype(remove)> removal(progress ? get() : nullptr, remove);
        finish(call, body(oracle ? call.on_cost : nullptr, &call));
    }

    void read_outcome(Outcome &outcome) const {
        auto statistic = [this](int32_t which) { return gridflow_solver_statistic(get(), which); };
        outcome.status = Status(gridflow_solver_status(get()));
        outcome.has_flow = gridflow_solver_has_flow(get()) != 0;
        outcome.objective = gridflow_solver_objective(get());
        outcome.bound = gridflow_solver_bound(get());
        outcome.statistics = {statistic(GRIDFLOW_STATISTIC_LABELS), statistic(GRIDFLOW_STATISTIC_NODES),
                              statistic(GRIDFLOW_STATISTIC_ORACLE_CALLS), statistic(GRIDFLOW_STATISTIC_PEAK_BYTES)};
        outcome.explanation = gridflow_solver_explanation(get());
    }

    std::vector<int64_t> read_cut_part(int32_t part) const {
        std::vector<int64_t> indices(std::size_t(gridflow_solver_cut_length(get(), part)));
        if (!indices.empty()) detail::check(gridflow_solver_cut(get(), part, indices.data(), int64_t(indices.size())));
        return indices;
    }

    std::optional<Cut> read_cut(int64_t rows, int64_t columns) const {
        Cut cut{gridflow_solver_cut_shortfall(get()), {}, {}};
        if (cut.shortfall == 0) return std::nullopt;
        for (int64_t index : read_cut_part(GRIDFLOW_CUT_VERTICES))
            cut.vertices.push_back({index / columns, index % columns});
        for (int64_t index : read_cut_part(GRIDFLOW_CUT_ARCS))
            cut.arcs.push_back({Kind(index / columns / rows), index / columns % rows, index % columns});
        return cut;
    }

    Arc read_unbounded_arc() const {
        int32_t kind = 0;
        int64_t row = 0, column = 0;
        detail::check(gridflow_solver_unbounded_arc(get(), &kind, &row, &column));
        return {Kind(kind), row, column};
    }

    std::optional<Conflict> read_conflict() const {
        int64_t stage = 0, period = 0;
        int32_t rule = 0;
        double shortfall = 0;
        if (gridflow_solver_conflict(get(), &stage, &period, &rule, &shortfall) != GRIDFLOW_OK) return std::nullopt;
        return Conflict{stage, period, Rule(rule), shortfall};
    }

    std::vector<PlanException> read_exceptions(int32_t orders) {
        std::vector<PlanException> exceptions(std::size_t(gridflow_solver_exception_count(get(), orders)));
        int64_t index = 0;
        for (PlanException &found : exceptions) {
            int32_t kind = 0;
            detail::check(gridflow_solver_exception(get(), orders, index, &found.stage, &found.first_period,
                                                    &found.last_period, &kind, &found.amount));
            found.kind = ExceptionKind(kind);
            found.sentence = gridflow_solver_exception_sentence(get(), orders, index);
            index++;
        }
        return exceptions;
    }

    /// Reads all but the orders and the stock, which the solver does not keep.
    void read_plan_outcome(PlanSolution &solution) {
        read_outcome(solution);
        solution.start_ignored = was_start_ignored();
        solution.ended_by = read_ended_by();
        if (solution.status == Status::infeasible) solution.conflict = read_conflict();
        if (!solution.has_flow) return;

        double parts[GRIDFLOW_COST_COUNT];
        detail::check(gridflow_solver_plan_costs(get(), parts, GRIDFLOW_COST_COUNT));
        solution.costs = detail::costs_of(parts);
        solution.exceptions = read_exceptions(GRIDFLOW_ORDERS_SOLVED);
    }

    std::optional<NetworkConflict> read_network_conflict() const {
        std::optional<Conflict> found = read_conflict();
        if (!found) return std::nullopt;
        NetworkConflict conflict{std::nullopt, std::nullopt, found->period, found->rule, found->shortfall};
        int64_t resource = gridflow_solver_conflict_resource(get());
        if (found->stage >= 0) conflict.item = found->stage;
        if (resource >= 0) conflict.resource = resource;
        return conflict;
    }

    /// `which` is GRIDFLOW_ORDERS_SOLVED or GRIDFLOW_ORDERS_PRICED.
    std::vector<NetworkItem> read_items(const Network &network, int32_t which, const double *orders,
                                        const double *stock) {
        std::vector<NetworkItem> items;
        for (int64_t item = 0; item < network.items(); item++) {
            NetworkItem &found = items.emplace_back();
            int64_t first_row = gridflow_network_first_row(network.get(), item);
            int64_t end_row = first_row + detail::item_rows(network.get(), item);
            for (int64_t row = first_row; row < end_row; row++)
                found.orders.push_back(detail::row_of(orders, row, network.periods()));
            found.stock = detail::row_of(stock, first_row, network.periods());

            double costs[GRIDFLOW_COST_COUNT];
            detail::check(gridflow_solver_item_costs(get(), which, item, costs, GRIDFLOW_COST_COUNT));
            found.costs = detail::costs_of(costs);
        }
        for (PlanException &missed : read_exceptions(which))
            items[std::size_t(missed.stage)].exceptions.push_back(std::move(missed));
        return items;
    }

    /// `which` is GRIDFLOW_ORDERS_SOLVED or GRIDFLOW_ORDERS_PRICED.
    std::vector<NetworkResource> read_resources(const Network &network, int32_t which) const {
        std::vector<NetworkResource> resources;
        int64_t periods = network.periods();
        for (int64_t resource = 0; resource < network.resources(); resource++) {
            auto use = [&](int32_t figure) {
                std::vector<double> values(static_cast<std::size_t>(periods));
                detail::check(gridflow_solver_resource_use(get(), which, resource, figure, values.data(), periods));
                return values;
            };
            resources.push_back({use(GRIDFLOW_USE_LOAD), use(GRIDFLOW_USE_OVERTIME), use(GRIDFLOW_USE_SETUP_COST),
                                 use(GRIDFLOW_USE_VEHICLE_COST), use(GRIDFLOW_USE_OVERTIME_COST),
                                 use(GRIDFLOW_USE_PRICE)});
        }
        return resources;
    }

    std::vector<NetworkPart> read_parts(const Network &network) const {
        std::vector<NetworkPart> parts;
        int64_t item = 0;
        // The parts are numbered in the order of their lowest items.
        for (int64_t number : network.parts()) {
            if (std::size_t(number) == parts.size()) parts.emplace_back();
            parts[std::size_t(number)].items.push_back(item);
            item++;
        }
        for (NetworkPart &part : parts) {
            int32_t status = 0;
            detail::check(gridflow_solver_part_result(get(), part.items.front(), &status, &part.cost, &part.bound));
            part.status = Status(status);
        }
        return parts;
    }

    std::vector<CatalogueSolution> read_catalogue(const detail::Catalogue &catalogue) {
        std::vector<CatalogueSolution> solutions(catalogue.plans.size());
        for (std::size_t item = 0; item < solutions.size(); item++) {
            CatalogueSolution &solution = solutions[item];
            solution.error = Code(gridflow_solver_select_plan(get(), int64_t(item)));
            if (solution.error == Code::ok) read_plan_outcome(solution);
            else solution.message = gridflow_solver_error(get());
            detail::set_shape(solution, catalogue.plans[item]);
            if (solution.has_flow) catalogue.copy_orders_and_stock(item, solution);
        }
        return solutions;
    }
};

} // namespace gridflow

#pragma pop_macro("min")
#pragma pop_macro("max")
#pragma pop_macro("Status")
#pragma pop_macro("check")

#endif // GRIDFLOW_HPP
