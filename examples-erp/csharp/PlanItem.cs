// Plans one item with two suppliers through P/Invoke. The optional argument is the safety stock.

using System;
using System.Globalization;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

static class PlanItem
{
    static readonly double[] Demand = { 30, 40, 20, 50, 30, 40 };
    // Business goes on after the last period of the demand, so the plan looks this many periods further.
    const long Lookahead = 12;
    static readonly string[] SupplierNames = { "Overseas", "Express" };

    static int Main(string[] arguments)
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            double safetyStock = arguments.Length > 0 ? double.Parse(arguments[0]) : 10;
            using (PlanHandle plan = PlanHandle.Create(stages: 1, periods: Demand.Length))
            using (SolverHandle solver = SolverHandle.Create())
            {
                Describe(plan, safetyStock);
                SolveAndPrint(solver, plan);
            }
            return 0;
        }
        catch (Exception error) when (error is GridflowException || error is FormatException)
        {
            Console.Error.WriteLine(error.Message);
            return 1;
        }
    }

    static void Describe(PlanHandle plan, double safetyStock)
    {
        const long stage = 0;
        plan.Check(Native.gridflow_plan_set_best_effort(plan, on: 1));
        plan.Check(Native.gridflow_plan_set_lookahead(plan, Lookahead));
        plan.Set(stage, Field.Demand, Demand);
        plan.Set(stage, Field.OpeningStock, 20);
        plan.Set(stage, Field.SafetyStock, safetyStock);
        plan.Set(stage, Field.HoldingCost, 0.5);

        // The stage's own supplier is cheap, but slow.
        plan.Set(stage, Field.LeadTime, 3);
        plan.Set(stage, Field.OrderMultiple, 50);
        plan.Set(stage, Field.SetupCost, 60);
        plan.Set(stage, Field.UnitCost, 4);

        long express;
        plan.Check(Native.gridflow_plan_add_supplier(plan, out express));
        plan.Set(express, Field.LeadTime, 1);
        plan.Set(express, Field.SetupCost, 20);
        plan.Set(express, Field.UnitCost, 7);
    }

    static void SolveAndPrint(SolverHandle solver, PlanHandle plan)
    {
        int periods = Demand.Length;
        var orders = new double[Native.gridflow_plan_rows(plan) * periods];
        var stock = new double[orders.Length];
        solver.Check(Native.gridflow_solver_set_time_limit(solver, seconds: 10));
        solver.Check(Native.gridflow_plan_solve(solver, plan, orders, stock, orders.Length));

        // A limit that is reached is a status, not an error, and may leave no orders.
        string status = Native.Text(Native.gridflow_status_name(Native.gridflow_solver_status(solver)));
        if (Native.gridflow_solver_has_flow(solver) == 0)
            throw new GridflowException($"no orders: {status}");

        Console.WriteLine($"{status}, cost {Native.gridflow_solver_objective(solver):F2}");
        for (int i = 0; i < orders.Length; i++)
        {
            if (orders[i] > 0)
                Console.WriteLine($"period {i % periods}: order {orders[i]:F0} from {SupplierNames[i / periods]}");
        }

        long exceptions = Native.gridflow_solver_exception_count(solver, Native.OrdersSolved);
        for (long i = 0; i < exceptions; i++)
            Console.WriteLine(Native.Text(Native.gridflow_solver_exception_sentence(solver, Native.OrdersSolved, i)));
    }
}

sealed class GridflowException : Exception
{
    public GridflowException(string message) : base(message) { }

    public static void ThrowIfFailed(int code, Func<IntPtr> message)
    {
        if (code != Native.Ok)
            throw new GridflowException(Native.Text(message()));
    }
}

// A SafeHandle is freed exactly once, and never while a call is using it.
sealed class PlanHandle : SafeHandleZeroOrMinusOneIsInvalid
{
    PlanHandle() : base(ownsHandle: true) { }

    public static PlanHandle Create(long stages, long periods)
    {
        PlanHandle plan;
        int code = Native.gridflow_plan_new(stages, periods, out plan);
        GridflowException.ThrowIfFailed(code, () => Native.gridflow_error_name(code));
        return plan;
    }

    public void Set(long row, Field field, params double[] values) =>
        Check(Native.gridflow_plan_set(this, row, field, values, values.Length));

    public void Check(int code) => GridflowException.ThrowIfFailed(code, () => Native.gridflow_plan_error(this));

    protected override bool ReleaseHandle()
    {
        Native.gridflow_plan_free(handle);
        return true;
    }
}

sealed class SolverHandle : SafeHandleZeroOrMinusOneIsInvalid
{
    SolverHandle() : base(ownsHandle: true) { }

    public static SolverHandle Create()
    {
        SolverHandle solver;
        int code = Native.gridflow_solver_new(out solver);
        GridflowException.ThrowIfFailed(code, () => Native.gridflow_error_name(code));
        return solver;
    }

    public void Check(int code) => GridflowException.ThrowIfFailed(code, () => Native.gridflow_solver_error(this));

    protected override bool ReleaseHandle()
    {
        Native.gridflow_solver_free(handle);
        return true;
    }
}

// The parts of gridflow.h that this program uses.
enum Field
{
    Demand = 0,
    OpeningStock = 2,
    LeadTime = 3,
    SafetyStock = 4,
    OrderMultiple = 8,
    SetupCost = 9,
    UnitCost = 10,
    HoldingCost = 11,
}

static class Native
{
    const string Library = "gridflow";
    // The default on 32-bit Windows is StdCall, which would leave the arguments of each call on the stack.
    const CallingConvention Cdecl = CallingConvention.Cdecl;
    public const int Ok = 0;
    public const int OrdersSolved = 0;

    // The library owns its strings. The runtime would free one that was declared as `string`.
    public static string Text(IntPtr text) => Marshal.PtrToStringAnsi(text);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern IntPtr gridflow_error_name(int code);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern IntPtr gridflow_status_name(int status);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int gridflow_plan_new(long stages, long periods, out PlanHandle plan);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void gridflow_plan_free(IntPtr plan);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern IntPtr gridflow_plan_error(PlanHandle plan);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int gridflow_plan_set(PlanHandle plan, long row, Field field, double[] values, long count);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int gridflow_plan_add_supplier(PlanHandle plan, out long row);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int gridflow_plan_set_best_effort(PlanHandle plan, int on);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int gridflow_plan_set_lookahead(PlanHandle plan, long periods);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern long gridflow_plan_rows(PlanHandle plan);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int gridflow_plan_solve(
        SolverHandle solver, PlanHandle plan, [Out] double[] orders, [Out] double[] stock, long length);

    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int gridflow_solver_new(out SolverHandle solver);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern void gridflow_solver_free(IntPtr solver);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern IntPtr gridflow_solver_error(SolverHandle solver);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int gridflow_solver_set_time_limit(SolverHandle solver, double seconds);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int gridflow_solver_status(SolverHandle solver);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern int gridflow_solver_has_flow(SolverHandle solver);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern double gridflow_solver_objective(SolverHandle solver);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern long gridflow_solver_exception_count(SolverHandle solver, int orders);
    [DllImport(Library, CallingConvention = Cdecl)]
    public static extern IntPtr gridflow_solver_exception_sentence(SolverHandle solver, int orders, long index);
}
