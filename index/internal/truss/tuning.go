package truss

// tuning holds the thresholds that trade one path for another. None changes a
// result; tests shrink them to send small graphs down every path.
type tuning struct {
	// batch is how many support changes a thread gathers before all are
	// applied. Its buffers should stay in the second-level cache.
	batch int
	// sharedWork is the work, in triangles plus edgeWork for each edge, for
	// which a step is worth two hand-overs to one more thread.
	sharedWork int
	// matrixBytes caps the bit matrix of the hubs at what a last-level cache holds.
	matrixBytes int
	// marks caps the table in which a node's upper neighbours are looked up at
	// what a second-level cache holds. It is a power of two.
	marks int
	// scanned is how many edges a thread finds by scanning before they, and all
	// that fall with them, are removed. A few cascades at a time stay in the cache.
	scanned int
	// mostFallen is the most edges that a thread queues for one round, on a small graph.
	mostFallen int
	// squeezeCost is the cost of copying an entry when the lists are squeezed,
	// in units of reading one in an intersection.
	squeezeCost int
	// rowDegree is the least degree that gets a row: a shorter list is merged in a few steps.
	rowDegree int
	// denseStar is the least number of far ends for which a star looks at the standing edges.
	denseStar int
	// standingCost is the work for each live edge, in triangles, that repays noting the standing edges again.
	standingCost int
}

var tuned = tuning{
	batch: 1 << 15, sharedWork: 1 << 9, matrixBytes: 16 << 20, marks: 1 << 16,
	scanned: 1 << 12, mostFallen: 1 << 16, squeezeCost: 6, rowDegree: 32, denseStar: 24, standingCost: 2,
}

// edgesPerThread is the number of edges that repay starting one more thread.
const edgesPerThread = 1 << 13
