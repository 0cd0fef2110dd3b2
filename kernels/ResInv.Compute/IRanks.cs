namespace ResInv.Compute;

/// <summary>
/// The processes that share one inversion, as one of them sees them. Rank 0 runs the inversion and sends orders; the others carry out
/// their share of each. So only one process ever decides anything, and ranks with different devices cannot drift apart.
/// </summary>
internal interface IRanks
{
    int Rank { get; }

    int Count { get; }

    /// <summary>The bytes that every rank can spare.</summary>
    long Budget { get; }

    /// <summary>On rank 0, sends an order to all the others.</summary>
    void Send(ReadOnlySpan<byte> order);

    /// <summary>
    /// The same, but only when the next is sent. Cleaning up after a failure must not wait for ranks that are still at work.
    /// </summary>
    void SendLater(ReadOnlySpan<byte> order);

    /// <summary>On another rank, waits for the next order.</summary>
    byte[] Receive();

    /// <summary>Every rank gives its values, and rank 0 gets their sums in place of its own.</summary>
    void Sum(double[] values);
}
