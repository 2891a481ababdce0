/* Values are pushed in ascending windows, so that few are pushed twice. The last windows hold most
 * of a social graph, and the limits spare exactly those. */
#include "src/sharded/sweep/relax_core.h"

#include "src/sharded/sweep/row_mail.h"

/* In each lane, values below `done` are pushed, those below `end` are being pushed, and none from
 * `stop` on will be. */
typedef struct {
    Workspace *work;
    uint32_t lanes;
    Cost done[MAX_ROW_BYTES], end[MAX_ROW_BYTES], stop[MAX_ROW_BYTES];
    /* The least value left in each lane; then, inverted, the most nodes that any shard has open,
     * and the most that it has just pushed. */
    uint64_t pending[MAX_ROW_BYTES + 2];
    Cost width;
    uint64_t looked_at, pushed; /* in this window */
    uint64_t just_pushed;       /* by a shard of this rank, in the last round */
    uint32_t turn;              /* of two searches, the one that moves */
    uint64_t front[2];          /* and how many nodes each has left open */
    Window window;
} Relaxation;

/* Between shards, short rounds keep the messages in cache, and let each profit from the last. */
static size_t nodes_per_round(const Workspace *work) {
    return work->context->mail->shards.total > 1 ? 1 << 12 : 1 << 16;
}

static Cost minus(Cost value, Cost amount) {
    return value >= COST_INFINITE ? value : value - cost_min(value, amount);
}

static void set_range(const Relaxation *self, Range *range, const Cost *low, const Cost *end) {
    uint32_t bytes = self->work->batch.shape.lane_bytes;
    memset(&range->low, 0xff, sizeof range->low);
    memset(&range->span, 0, sizeof range->span);
    for (uint32_t lane = 0; lane < self->lanes; lane++) {
        Cost first = lane_value(bytes, low[lane]), after = lane_value(bytes, end[lane]);
        if (first >= after) continue;
        packed_set(&range->low, bytes, lane, first);
        packed_set(&range->span, bytes, lane, after - 1 - first);
    }
}

static bool is_two_searches(const Relaxation *self) {
    return self->work->has_all_terminals && self->lanes == 2;
}

static void set_stops(Relaxation *self) {
    Workspace *work = self->work;
    if (work->has_all_terminals) bounds_update_limits(&work->bounds);
    for (uint32_t lane = 0; lane < self->lanes; lane++) {
        if (work->has_all_terminals) work->limit[lane] = work->bounds.limit[lane];
        self->stop[lane] = cost_max(minus(work->limit[lane], work->lightest_core_arc), 1);
    }
}

static size_t most_open(const Relaxation *self) {
    return ~self->pending[self->lanes];
}

static bool find_open(Relaxation *self, uint8_t marks, Error *error) {
    Workspace *work = self->work;
    Shape shape = work->batch.shape;
    Range left;
    RowBuffer least;
    size_t most = 0;
    set_range(self, &left, self->done, self->stop);
    memset(&least, INFINITE_BYTE, sizeof least);
    for (uint32_t local = 0; local < work->part_count; local++) {
        Part *part = &work->parts[local];
        kernels_for(&work->kernels, (Shape){1, MAX_ROW_BYTES})->collect(part, marks);
        workspace_sum_lanes(work, local, part->open.items, 0, part->open.count);
        if (marks & MARK_LATER) row_kernels(work)->least(part, shape, &left, &least);
        most = cost_max(most, part->open.count);
    }
    for (uint32_t lane = 0; lane < self->lanes; lane++)
        self->pending[lane] = lane_cost(&least, shape.lane_bytes, lane);
    self->pending[self->lanes] = ~(uint64_t)most;
    self->pending[self->lanes + 1] = ~self->just_pushed;
    if (!workspace_share(work, self->pending, self->lanes + 2, error)) return false;
    self->pushed += ~self->pending[self->lanes + 1];
    self->just_pushed = 0;
    set_stops(self);
    return true;
}

/* Every window looks at all open nodes, so it should push a fair share of them; but the wider it
 * is, the more it pushes twice. Merged rows start near their final values, and lose little by it.
 */
static void adapt_width(Relaxation *self, uint64_t open) {
    bool from_seeds = self->work->is_first_batch;
    if (self->pushed * (from_seeds ? 5 : 3) < self->looked_at)
        self->width = cost_add(self->width, self->width);
    if (from_seeds && 2 * self->pushed > self->looked_at)
        self->width = cost_max(self->width / 2, self->work->lightest_core_arc);
    self->pushed = 0;
    self->looked_at = cost_min(open, nodes_per_round(self->work));
}

/* The value 0, that of the terminals, has a window of its own: see set_window. */
static void open_window(Relaxation *self, uint32_t lane) {
    Cost least = self->pending[lane];
    if (least < self->stop[lane])
        self->end[lane] = cost_min(least ? least + self->width : 1, self->stop[lane]);
}

/* In a search from both ends, the smaller front moves, until the radii add up to the best path. */
static bool take_turn(Relaxation *self) {
    const Bounds *bounds = &self->work->bounds;
    if (bounds->proven[0][1] >= bounds->found[0][1]) return false;
    self->front[self->turn] = most_open(self) - cost_min(most_open(self), self->front[!self->turn]);
    self->turn = self->front[1] < self->front[0];
    if (self->pending[self->turn] >= self->stop[self->turn]) self->turn = !self->turn;
    adapt_width(self, self->front[self->turn]);
    open_window(self, self->turn);
    return self->pending[self->turn] < self->stop[self->turn];
}

/* Each lane goes on from its own least value. So all reach the hubs of a graph together, however
 * far off they start, and from there share their passes. False if nothing is left. */
static bool choose_window(Relaxation *self) {
    if (is_two_searches(self)) return take_turn(self);
    adapt_width(self, most_open(self));
    bool any_left = false;
    for (uint32_t lane = 0; lane < self->lanes; lane++) {
        open_window(self, lane);
        any_left |= self->pending[lane] < self->stop[lane];
    }
    return any_left;
}

/* Terminals push along all their arcs, so that reach_terminals finds every path that ends in one.
 */
static void set_window(Relaxation *self) {
    Workspace *work = self->work;
    uint32_t bytes = work->batch.shape.lane_bytes;
    Cost end[MAX_ROW_BYTES] = {0};
    memset(&self->window.most, 0, sizeof self->window.most);
    for (uint32_t lane = 0; lane < self->lanes; lane++) {
        bool is_seeds = work->is_first_batch && self->end[lane] == 1;
        Cost limit = is_seeds ? COST_INFINITE : work->limit[lane];
        /* The other search has taken the arcs to all that it has pushed from their far end. */
        if (is_two_searches(self)) limit = minus(limit, self->done[!lane]);
        packed_set(&self->window.most, bytes, lane, lane_value(bytes, cost_max(limit, 1)) - 1);
        end[lane] = cost_min(self->end[lane], self->stop[lane]);
    }
    set_range(self, &self->window.now, self->done, end);
    set_range(self, &self->window.later, self->end, self->stop);
}

static bool push_from_ghosts(Relaxation *self, Error *error) {
    Workspace *work = self->work;
    Mail *mail = work->context->mail;
    Shape shape = work->batch.shape;
    if (!mail_deliver(mail, error)) return false;
    for (uint32_t local = 0; local < work->part_count; local++) {
        Part *part = &work->parts[local];
        size_t count;
        const unsigned char *records = mail_records(mail, local, row_record_bytes(shape), &count);
        for (size_t at = 0; at < count; at++) {
            uint32_t tail;
            const void *row = read_row(records, at, shape, &tail);
            if (!core_check(&part->core, tail, error)) return false;
            row_kernels(work)->push_ghost(part, shape, tail, row, &self->window);
        }
    }
    return true;
}

static bool push_open(Relaxation *self, Error *error) {
    Workspace *work = self->work;
    Mail *mail = work->context->mail;
    Shape shape = work->batch.shape;
    set_window(self);
    for (size_t first = 0; first < most_open(self); first += nodes_per_round(work)) {
        for (uint32_t local = 0; local < work->part_count; local++) {
            Part *part = &work->parts[local];
            size_t end = cost_min(first + nodes_per_round(work), part->open.count);
            if (!row_kernels(work)->push(part, shape, first, end, &self->window, error))
                return false;
            if (first == 0) self->just_pushed = cost_max(self->just_pushed, part->pushed.count);
            for (size_t at = 0; mail->shards.total > 1 && at < part->pushed.count; at++)
                if (!post_to_mirrors(mail, part, shape, part->pushed.items[at], error))
                    return false;
        }
        if (work->has_partners && !push_from_ghosts(self, error)) return false;
    }
    return true;
}

/* A window no wider than the lightest arc cannot push into itself. */
static bool finish_window(Relaxation *self, Error *error) {
    bool is_wide = false;
    for (uint32_t lane = 0; lane < self->lanes; lane++)
        is_wide |= self->end[lane] > self->pending[lane] + self->work->lightest_core_arc;
    do {
        if (!push_open(self, error) || (is_wide && !find_open(self, MARK_NOW, error))) return false;
    } while (is_wide && most_open(self));
    for (uint32_t lane = 0; lane < self->lanes; lane++)
        self->done[lane] = self->end[lane];
    return true;
}

/* With all values below p pushed from a, and exact below e from b, every path shorter than p + e
 * has a vertex where both are exact, and so has been found. */
static void prove_distances(Relaxation *self) {
    Bounds *bounds = &self->work->bounds;
    Cost pushed[MAX_SWEEP_GROUPS];
    for (uint32_t lane = 0; lane < self->lanes; lane++) {
        pushed[lane] = cost_min(self->pending[lane], self->stop[lane]);
        bounds->exact_below[lane] =
            cost_min(cost_add(pushed[lane], self->work->lightest_core_arc), bounds->limit[lane]);
    }
    for (uint32_t one = 0; one < self->lanes; one++)
        for (uint32_t other = 0; other < self->lanes; other++)
            bounds_prove(bounds, one, other,
                         cost_min(pushed[one] + bounds->exact_below[other], bounds->limit[one]));
}

/* A leaf's limit stops its search one arc short of the nearest terminal. This writes the distance
 * into that terminal's row, where the leaf's path may end. */
static void reach_terminals(Workspace *work) {
    const Bounds *bounds = &work->bounds;
    Shape shape = work->batch.shape;
    for (uint32_t local = 0; local < work->part_count; local++) {
        const Part *part = &work->parts[local];
        for (size_t at = 0; at < part->seeds.count; at++) {
            Seed seed = part->seeds.items[at];
            if (seed.slot >= part->core.count || !(bounds->singles >> seed.group & 1)) continue;
            void *row = part_row(part, shape, seed.slot);
            for (uint32_t lane = 0; lane < bounds->count; lane++) {
                Cost distance = bounds->found[lane][seed.group];
                if (distance <= bounds->exact_below[lane] &&
                    distance < lane_cost(row, shape.lane_bytes, lane))
                    packed_set(row, shape.lane_bytes, lane, distance);
            }
            workspace_sum_lanes(work, local, NULL, seed.slot, seed.slot + 1);
        }
    }
}

bool relax_core(Workspace *work, Error *error) {
    Relaxation self = {.work = work, .lanes = work->batch.count, .width = work->lightest_core_arc};
    self.window.lightest = work->lightest_core_arc;
    set_stops(&self);
    for (;;) {
        if (!find_open(&self, MARK_NOW | MARK_LATER, error)) return false;
        if (work->has_all_terminals) {
            prove_distances(&self);
            set_stops(&self);
        }
        if (!choose_window(&self)) break;
        if (!finish_window(&self, error)) return false;
    }
    if (work->has_all_terminals && self.lanes > 2) reach_terminals(work);
    return true;
}
