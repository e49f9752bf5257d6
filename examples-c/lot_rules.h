/* Two lot-sizing rules of ERPs, to compare a plan with.

   They read their data from the plan, so they keep to the same lead times, minimums, packs and capacities, and the
   library prices their orders. As in MRP, stages are planned one by one, from the last. They take each of those
   fields from period 0, and know nothing of prices, usage or further suppliers. */
#ifndef LOT_RULES_H
#define LOT_RULES_H

#include <gridflow.h>
#include <math.h>

enum { MOST_STAGES = 5, MOST_PERIODS = 52 };

/* Less than this is rounding, and no reason to order. */
static const double SLACK = 1e-9;

typedef struct {
    int periods, lead_time;
    double minimum, pack, largest, setup, holding;
    double needed[MOST_PERIODS]; /* what must have arrived, in all, by each period */
} stage_data;

/* Gives the quantity for a lot that arrives in `period`, after earlier ones have brought `arrived` in all. */
typedef double (*lot_rule)(const stage_data *stage, int period, double arrived);

/* Only this period's need. */
static double lot_for_lot(const stage_data *stage, int period, double arrived) {
    return stage->needed[period] - arrived;
}

/* Silver and Meal's rule: cover further periods until the cost per period would rise, or the lot would not fit. */
static double silver_meal(const stage_data *stage, int period, double arrived) {
    double lot = stage->needed[period] - arrived;
    double cost = stage->setup;
    for (int covered = 1; period + covered < stage->periods; covered++) {
        double more = fmax(stage->needed[period + covered] - arrived - lot, 0);
        double longer_cost = cost + stage->holding * covered * more;
        if (longer_cost / (covered + 1) > cost / covered || lot + more > stage->largest) break;
        lot += more;
        cost = longer_cost;
    }
    return lot;
}

/* Raises a lot to the minimum and to whole packs, and keeps it within the capacity. */
static double legal_lot(const stage_data *stage, double lot) {
    lot = fmax(lot, stage->minimum);
    if (stage->pack > 0) lot = stage->pack * ceil(lot / stage->pack - SLACK);
    return fmin(lot, stage->largest);
}

static double field_at(const gridflow_plan *plan, int stage, int32_t field, int period) {
    double values[MOST_PERIODS];
    return gridflow_plan_get(plan, stage, field, values, MOST_PERIODS) == GRIDFLOW_OK ? values[period] : NAN;
}

/* `drawn` is what the next stage takes in each period. */
static stage_data read_stage(const gridflow_plan *plan, int index, const double *drawn) {
    stage_data stage = {
        .periods = (int)gridflow_plan_periods(plan),
        .lead_time = (int)field_at(plan, index, GRIDFLOW_FIELD_LEAD_TIME, 0),
        .minimum = field_at(plan, index, GRIDFLOW_FIELD_MINIMUM_ORDER, 0),
        .pack = field_at(plan, index, GRIDFLOW_FIELD_ORDER_MULTIPLE, 0),
        .largest = field_at(plan, index, GRIDFLOW_FIELD_CAPACITY, 0),
        .setup = field_at(plan, index, GRIDFLOW_FIELD_SETUP_COST, 0),
        .holding = field_at(plan, index, GRIDFLOW_FIELD_HOLDING_COST, 0),
    };
    if (stage.pack > 0) stage.largest = stage.pack * floor(stage.largest / stage.pack + SLACK);

    double stock = field_at(plan, index, GRIDFLOW_FIELD_OPENING_STOCK, 0);
    for (int period = 0; period < stage.periods; period++) {
        stock += field_at(plan, index, GRIDFLOW_FIELD_RECEIPTS, period);
        stock -= field_at(plan, index, GRIDFLOW_FIELD_DEMAND, period) + drawn[period];
        stage.needed[period] = field_at(plan, index, GRIDFLOW_FIELD_SAFETY_STOCK, period) - stock;
    }

    /* What one lot cannot bring must come earlier. */
    for (int period = stage.periods - 1; period > 0; period--)
        stage.needed[period - 1] = fmax(stage.needed[period - 1], stage.needed[period] - stage.largest);
    return stage;
}

/* Writes the rule's orders for every stage, indexed like those of a solve. */
static void order_by_rule(const gridflow_plan *plan, lot_rule rule, double *orders) {
    const double nothing[MOST_PERIODS] = {0};
    const double *drawn = nothing;
    for (int index = (int)gridflow_plan_stages(plan) - 1; index >= 0; index--) {
        stage_data stage = read_stage(plan, index, drawn);
        double *releases = orders + index * stage.periods;
        double arrived = 0;
        for (int release = 0; release < stage.periods; release++) {
            int period = release + stage.lead_time;
            int is_short = period < stage.periods && stage.needed[period] > arrived + SLACK;
            releases[release] = is_short ? legal_lot(&stage, rule(&stage, period, arrived)) : 0;
            arrived += releases[release];
        }
        drawn = releases;
    }
}

/* Writes the GRIDFLOW_COST_COUNT parts of what the rule's orders cost, and returns an error code. */
static int32_t price_rule(gridflow_solver *solver, const gridflow_plan *plan, lot_rule rule, double *costs) {
    double orders[MOST_STAGES * MOST_PERIODS] = {0}, stock[MOST_STAGES * MOST_PERIODS];
    if (gridflow_plan_rows(plan) > MOST_STAGES || gridflow_plan_periods(plan) > MOST_PERIODS)
        return GRIDFLOW_ERROR_TOO_LARGE;
    order_by_rule(plan, rule, orders);
    return gridflow_plan_price(solver, plan, orders, stock, MOST_STAGES * MOST_PERIODS, costs, GRIDFLOW_COST_COUNT);
}

static double total_cost(const double *costs) {
    double total = 0;
    for (int part = 0; part < GRIDFLOW_COST_COUNT; part++) total += costs[part];
    return total;
}

#endif
