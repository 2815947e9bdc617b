/** Where full trains leave passengers, on the whole network. @param {Scene} scene @returns {View | undefined} */
function leftBehindView({ report, trips, day }) {
  if (!trips.some(trip => trip.calls.some(call => call.left !== undefined))) return undefined;
  const view = { id: 'left-behind', title: 'Left behind' };
  const misses = trips.flatMap(trip => d3.pairs(trip.calls).filter(([from]) => from.left).map(([from, to]) => ({ from, next: to.station })));
  if (misses.length === 0) return { ...view, body: [paragraph(`Nobody is left behind by a full train${day ? ` on ${day}` : ''}.`)] };

  const platforms = d3.sort([...d3.group(misses, ({ from, next }) => `${from.station} ${next}`).values()].map(own => ({
    station: report.stations[own[0].from.station].name,
    next: report.stations[own[0].next].name,
    passengers: d3.sum(own, ({ from }) => from.left),
    trains: own.length,
    worst: d3.greatest(own, ({ from }) => from.left)?.from ?? own[0].from,
    times: d3.extent(own, ({ from }) => from.departure).map(time => clock(Number(time), false)),
  })), platform => -platform.passengers);
  const total = d3.sum(platforms, platform => platform.passengers);
  return {
    ...view,
    body: [
      aside(day
        ? `On ${day}, ${count(total, 'passenger')} find no seat. Each is counted at the train that would have suited them best.`
        : `Full trains leave someone behind ${count(total, 'time')}, at ${count(platforms.length, 'platform')}. A passenger counts once for each train missed.`),
      table(['Station', 'Next station', 'Left behind', 'Full trains', 'First', 'Last', 'Worst train', 'Left by it'],
        platforms.map(({ station, next, passengers, trains, worst, times }) =>
          [station, next, passengers, trains, ...times, clock(worst.departure, false), worst.left])),
    ],
  };
}
