using ResInv.Compute;
using ResInv.Core.Forward;

namespace ResInv.Core.Inversion;

/// <summary>
/// What a rank other than 0 does: it holds its windows' fields and rows of the Jacobian, and carries out rank 0's orders.
/// </summary>
internal static class RankWorker
{
    /// <summary>Returns when rank 0 has no more to ask.</summary>
    public static void Serve(IRanks ranks, ComputeDevice device, CancellationToken cancellation)
    {
        Dictionary<int, IDisposable> open = [];
        try
        {
            for (Order order; (order = new Order(ranks.Receive())).Verb != Verb.Leave;)
            {
                switch (order.Verb)
                {
                    case Verb.OpenOperator:
                        open[order.Target] = ForwardOperator.Ordered(order, ranks, device, cancellation);
                        break;
                    case Verb.OpenJacobian when order.Take<int>() is [int of, int unknowns] && open[of] is ForwardOperator forward:
                        open[order.Target] = new Jacobian(device, forward, forward.Readings, unknowns);
                        break;
                    case Verb.Close:
                        open.Remove(order.Target, out IDisposable? closed);
                        closed?.Dispose();
                        break;
                    default:
                        Repeat(order.Verb, open[order.Target], order.Take<Tensor>(), order.Take<double>());
                        break;
                }
            }
        }
        finally
        {
            foreach (IDisposable left in open.Values)
            {
                left.Dispose();
            }
        }
    }

    // Each call adds its own answer to rank 0's.
    private static void Repeat(Verb verb, IDisposable target, Tensor[] tensors, double[] values)
    {
        switch (verb, target)
        {
            case (Verb.Predict, ForwardOperator forward):
                forward.Predict(tensors);
                break;
            case (Verb.PredictLevel, ForwardOperator forward):
                forward.PredictLevel(tensors[0]);
                break;
            case (Verb.Expect, Jacobian jacobian):
                jacobian.Expect(tensors);
                break;
            case (Verb.Update, Jacobian jacobian):
                jacobian.Update(tensors, values);
                break;
            case (Verb.Multiply, Jacobian jacobian):
                jacobian.Multiply(values);
                break;
            case (Verb.MultiplyTransposed, Jacobian jacobian):
                jacobian.MultiplyTransposed(values);
                break;
            case (Verb.SumMagnitudes, Jacobian jacobian):
                jacobian.SumMagnitudes(values);
                break;
            case (Verb.NormalProduct, Jacobian jacobian):
                jacobian.NormalProduct(values);
                break;
            default:
                throw new InvalidOperationException(
                    $"{verb} is no order for a {target.GetType().Name}. Do all ranks run the same version?"
                );
        }
    }
}
