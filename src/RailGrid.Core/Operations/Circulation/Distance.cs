namespace RailGrid.Core;

/// <summary>How far trains run, by the <c>km</c> column of <c>lines.csv</c>.</summary>
internal sealed class Distance
{
    private readonly Network network;

    /// <summary>Either way.</summary>
    private readonly Dictionary<Section, double> lengths = [];

    public Distance(Network network)
    {
        this.network = network;
        foreach (var pattern in network.Patterns.Where(pattern => pattern.Km is not null))
        {
            foreach (var (call, section) in pattern.Sections().Index())
            {
                if (pattern.Km![call + 1] - pattern.Km[call] is { } km)
                    lengths.TryAdd(section.EitherWay(), Math.Abs(km));
            }
        }
    }

    /// <summary>
    /// With passengers inside a period, and without at any time. Coupled portions count once. Null unless every line
    /// has its kilometres.
    /// </summary>
    public double? Of(IEnumerable<Trip> runs, TimeRange period, Couplings couplings)
    {
        if (
            !network.Patterns.SelectMany(pattern => pattern.Sections()).All(own => lengths.ContainsKey(own.EitherWay()))
        )
        {
            return null;
        }

        double km = 0;
        foreach (var passage in runs.SelectMany(network.Track.PassagesOf))
        {
            if (couplings.IsCarried(passage.Trip, passage.Enters, passage.Leaves))
                continue;
            var seconds = Math.Max(1, passage.Leaves - passage.Enters);
            var counted = passage.Trip.IsEmptyRun
                ? seconds
                : period.SecondsOf(passage.Enters, passage.Enters + seconds);
            km += lengths.GetValueOrDefault(passage.Section.EitherWay()) * counted / seconds;
        }
        return km;
    }
}
