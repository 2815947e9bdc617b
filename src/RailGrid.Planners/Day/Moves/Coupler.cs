namespace RailGrid.Planners.Day;

/// <summary>Keeps portions together: whatever a move does to one, the others of its train follow.</summary>
internal sealed class Coupler(Draft draft)
{
    private readonly List<Swap> whole = [];

    /// <summary>The portions that the train being followed had.</summary>
    private readonly List<Train> partners = [];

    /// <summary>
    /// False if a portion cannot follow. Where a batch moves two portions of one train, the first has its way.
    /// </summary>
    public bool Complete(List<Swap> batch)
    {
        var isPossible = true;
        foreach (var (old, fresh) in batch)
        {
            if (old is { Course.Couplings.Count: > 0 } && IsTaken(old))
                continue;

            whole.Add(new Swap(old, fresh));
            partners.Clear();
            if (old is not null)
                isPossible &= FindPartners(old, from: null);
            if (fresh is not null)
                isPossible &= LayPartners(fresh, from: null);
            foreach (var partner in partners)
                whole.Add(new Swap(partner, null));
        }

        batch.Clear();
        batch.AddRange(whole);
        whole.Clear();
        return isPossible;
    }

    private bool IsTaken(Train train)
    {
        foreach (var swap in whole)
        {
            if (swap.Old == train)
                return true;
        }
        return false;
    }

    private bool FindPartners(Train train, Course? from)
    {
        foreach (var coupling in train.Course.Couplings)
        {
            if (
                coupling.Partner == from
                || draft.Pricing.Railway.PartnerOf(train, coupling) is not { } partner
                || IsTaken(partner)
            )
            {
                continue;
            }

            if (!partner.IsMovable || !FindPartners(partner, train.Course))
                return false;
            partners.Add(partner);
        }
        return true;
    }

    private bool LayPartners(Train train, Course? from)
    {
        foreach (var coupling in train.Course.Couplings)
        {
            if (coupling.Partner == from)
                continue;

            var fresh = draft.Take(coupling.Partner);
            var old = TakePartnerOn(coupling.Partner);
            old?.Holds.CopyTo(fresh.Holds, 0);
            var isTogether = fresh.KeepWith(train, coupling) && fresh.Course.Hours.Contains(fresh.Departure);
            whole.Add(new Swap(old, isTogether ? fresh : null));
            if (!isTogether || !LayPartners(fresh, train.Course))
                return false;
        }
        return true;
    }

    private Train? TakePartnerOn(Course course)
    {
        foreach (var partner in partners)
        {
            if (partner.Course == course && partners.Remove(partner))
                return partner;
        }
        return null;
    }
}
