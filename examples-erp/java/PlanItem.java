// Plans one item with two suppliers through JNA. The optional argument is the safety stock.

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import com.sun.jna.ptr.LongByReference;
import com.sun.jna.ptr.PointerByReference;
import java.util.Locale;
import java.util.function.Supplier;

public final class PlanItem {
    private static final Gridflow LIB = Native.load("gridflow", Gridflow.class);
    private static final double[] DEMAND = {30, 40, 20, 50, 30, 40};
    // Business goes on after the last period of the demand, so the plan looks this many periods further.
    private static final long LOOKAHEAD = 12;
    private static final String[] SUPPLIER_NAMES = {"Overseas", "Express"};

    public static void main(String[] arguments) {
        Locale.setDefault(Locale.ROOT);
        try (Plan plan = new Plan(1, DEMAND.length); Solver solver = new Solver()) {
            double safetyStock = arguments.length > 0 ? Double.parseDouble(arguments[0]) : 10;
            describe(plan, safetyStock);
            solveAndPrint(solver, plan);
        } catch (GridflowException | NumberFormatException error) {
            System.err.println(error.getMessage());
            System.exit(1);
        }
    }

    private static void describe(Plan plan, double safetyStock) throws GridflowException {
        final long stage = 0;
        plan.check(LIB.gridflow_plan_set_best_effort(plan.handle, Gridflow.ON));
        plan.check(LIB.gridflow_plan_set_lookahead(plan.handle, LOOKAHEAD));
        plan.set(stage, Gridflow.FIELD_DEMAND, DEMAND);
        plan.set(stage, Gridflow.FIELD_OPENING_STOCK, 20);
        plan.set(stage, Gridflow.FIELD_SAFETY_STOCK, safetyStock);
        plan.set(stage, Gridflow.FIELD_HOLDING_COST, 0.5);

        // The stage's own supplier is cheap, but slow.
        plan.set(stage, Gridflow.FIELD_LEAD_TIME, 3);
        plan.set(stage, Gridflow.FIELD_ORDER_MULTIPLE, 50);
        plan.set(stage, Gridflow.FIELD_SETUP_COST, 60);
        plan.set(stage, Gridflow.FIELD_UNIT_COST, 4);

        long express = plan.addSupplier();
        plan.set(express, Gridflow.FIELD_LEAD_TIME, 1);
        plan.set(express, Gridflow.FIELD_SETUP_COST, 20);
        plan.set(express, Gridflow.FIELD_UNIT_COST, 7);
    }

    private static void solveAndPrint(Solver solver, Plan plan) throws GridflowException {
        final double seconds = 10;
        int periods = DEMAND.length;
        double[] orders = new double[Math.toIntExact(LIB.gridflow_plan_rows(plan.handle) * periods)];
        double[] stock = new double[orders.length];
        solver.check(LIB.gridflow_solver_set_time_limit(solver.handle, seconds));
        solver.check(LIB.gridflow_plan_solve(solver.handle, plan.handle, orders, stock, orders.length));

        // A limit that is reached is a status, not an error, and may leave no orders.
        String status = LIB.gridflow_status_name(LIB.gridflow_solver_status(solver.handle));
        if (LIB.gridflow_solver_has_flow(solver.handle) == 0) {
            throw new GridflowException("no orders: " + status);
        }

        System.out.printf("%s, cost %.2f%n", status, LIB.gridflow_solver_objective(solver.handle));
        for (int i = 0; i < orders.length; i++) {
            if (orders[i] > 0) {
                String supplier = SUPPLIER_NAMES[i / periods];
                System.out.printf("period %d: order %.0f from %s%n", i % periods, orders[i], supplier);
            }
        }

        long exceptions = LIB.gridflow_solver_exception_count(solver.handle, Gridflow.ORDERS_SOLVED);
        for (long i = 0; i < exceptions; i++) {
            System.out.println(LIB.gridflow_solver_exception_sentence(solver.handle, Gridflow.ORDERS_SOLVED, i));
        }
    }

    private static void throwIfFailed(int code, Supplier<String> message) throws GridflowException {
        if (code != Gridflow.OK) {
            throw new GridflowException(message.get());
        }
    }

    private static final class GridflowException extends Exception {
        private static final long serialVersionUID = 1;

        GridflowException(String message) {
            super(message);
        }
    }

    // Closing leaves a null handle, which the library refuses in any later call, and does not free again.
    private static final class Plan implements AutoCloseable {
        private Pointer handle;

        Plan(long stages, long periods) throws GridflowException {
            PointerByReference made = new PointerByReference();
            int code = LIB.gridflow_plan_new(stages, periods, made);
            throwIfFailed(code, () -> LIB.gridflow_error_name(code));
            handle = made.getValue();
        }

        void set(long row, int field, double... values) throws GridflowException {
            check(LIB.gridflow_plan_set(handle, row, field, values, values.length));
        }

        long addSupplier() throws GridflowException {
            LongByReference row = new LongByReference();
            check(LIB.gridflow_plan_add_supplier(handle, row));
            return row.getValue();
        }

        void check(int code) throws GridflowException {
            throwIfFailed(code, () -> LIB.gridflow_plan_error(handle));
        }

        @Override
        public void close() {
            LIB.gridflow_plan_free(handle);
            handle = null;
        }
    }

    private static final class Solver implements AutoCloseable {
        private Pointer handle;

        Solver() throws GridflowException {
            PointerByReference made = new PointerByReference();
            int code = LIB.gridflow_solver_new(made);
            throwIfFailed(code, () -> LIB.gridflow_error_name(code));
            handle = made.getValue();
        }

        void check(int code) throws GridflowException {
            throwIfFailed(code, () -> LIB.gridflow_solver_error(handle));
        }

        @Override
        public void close() {
            LIB.gridflow_solver_free(handle);
            handle = null;
        }
    }

    /** The parts of gridflow.h that this program uses. JNA copies a returned string, and leaves it to the library. */
    public interface Gridflow extends Library {
        int OK = 0;
        int ON = 1;
        int ORDERS_SOLVED = 0;
        int FIELD_DEMAND = 0;
        int FIELD_OPENING_STOCK = 2;
        int FIELD_LEAD_TIME = 3;
        int FIELD_SAFETY_STOCK = 4;
        int FIELD_ORDER_MULTIPLE = 8;
        int FIELD_SETUP_COST = 9;
        int FIELD_UNIT_COST = 10;
        int FIELD_HOLDING_COST = 11;

        String gridflow_error_name(int code);
        String gridflow_status_name(int status);

        int gridflow_plan_new(long stages, long periods, PointerByReference plan);
        void gridflow_plan_free(Pointer plan);
        String gridflow_plan_error(Pointer plan);
        int gridflow_plan_set(Pointer plan, long row, int field, double[] values, long count);
        int gridflow_plan_add_supplier(Pointer plan, LongByReference row);
        int gridflow_plan_set_best_effort(Pointer plan, int on);
        int gridflow_plan_set_lookahead(Pointer plan, long periods);
        long gridflow_plan_rows(Pointer plan);
        int gridflow_plan_solve(Pointer solver, Pointer plan, double[] orders, double[] stock, long length);

        int gridflow_solver_new(PointerByReference solver);
        void gridflow_solver_free(Pointer solver);
        String gridflow_solver_error(Pointer solver);
        int gridflow_solver_set_time_limit(Pointer solver, double seconds);
        int gridflow_solver_status(Pointer solver);
        int gridflow_solver_has_flow(Pointer solver);
        double gridflow_solver_objective(Pointer solver);
        long gridflow_solver_exception_count(Pointer solver, int orders);
        String gridflow_solver_exception_sentence(Pointer solver, int orders, long index);
    }
}
