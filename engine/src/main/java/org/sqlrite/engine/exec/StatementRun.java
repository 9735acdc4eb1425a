package org.sqlrite.engine.exec;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;
import org.sqlrite.engine.btree.KeyCursor;
import org.sqlrite.engine.btree.RowCursor;
import org.sqlrite.engine.catalog.Index;
import org.sqlrite.engine.catalog.Table;
import org.sqlrite.engine.pager.Header;
import org.sqlrite.engine.pager.PageSource;
import org.sqlrite.engine.plan.tree.Environment;

/** What one run of a statement shares with the triggers and foreign-key actions inside it. */
public final class StatementRun {
    private static final int TICKS_BEFORE_FIRST_CHECK = 8;
    private static final int MOST_TICKS_BETWEEN_CHECKS = 512;
    private static final long SLOW_NANOS = 5_000_000;

    private final ConnectionContext connection;
    private @Nullable Environment environment;
    private @Nullable PageSource main;
    private @Nullable PageSource temp;
    private Cancellation cancellation = new Cancellation();
    private @Nullable Instant now;
    private ZoneId zone = ZoneOffset.UTC;

    private boolean write;
    private boolean tracksReads;
    private int ticksLeft;
    private int ticksBetweenChecks;
    private long checkedAt;
    /** What {@link #steps} will be when {@link #ticksLeft} is 0. */
    private long stepsAtCheck;

    private int helpers;

    public StatementRun(ConnectionContext connection) {
        this.connection = connection;
    }

    /** Starts a run over those pages; a connection with no temporary objects has no temporary pages. */
    public StatementRun begin(PageSource mainPages, @Nullable PageSource tempPages, Cancellation stop) {
        environment = connection.environment();
        zone = connection.zone();
        main = mainPages;
        temp = tempPages;
        cancellation = stop;
        now = null;

        write = false;
        tracksReads = connection.tracksReads();
        ticksLeft = TICKS_BEFORE_FIRST_CHECK;
        ticksBetweenChecks = 0;
        return this;
    }

    /**
     * Makes this a part of another run that any one thread may take on: it has the same pages and the same clock, and
     * tells the connection nothing. So the other run must note the tables that it reads.
     */
    public void follow(StatementRun other) {
        environment = other.environment;
        zone = other.zone;
        main = other.main;
        temp = other.temp;
        cancellation = other.cancellation;
        now = other.now();
    }

    /** Names what stops a run that {@link #follow}s another, which depends on the thread that has it. */
    public void stopBy(Cancellation stop) {
        cancellation = stop;
    }

    /** How many threads may help this run's. */
    public int helpers() {
        return helpers;
    }

    public void allowHelpers(int threads) {
        helpers = threads;
    }

    /** Makes the run one over a state other than the connection's own. */
    public StatementRun in(Environment other) {
        environment = other;
        return this;
    }

    /** Marks the run as that of a statement which holds the right to write. */
    public StatementRun writing() {
        write = true;
        return this;
    }

    public boolean isWrite() {
        return write;
    }

    public ConnectionContext connection() {
        return connection;
    }

    /** The environment in which the run began. A result may be read long after the connection's has changed. */
    public Environment environment() {
        return requireNonNull(environment);
    }

    /** Lets the rest of the run see what it has itself added to the schema. */
    public void followSchema() {
        environment = connection.environment();
    }

    /** The time zone in which the run began. */
    public ZoneId zone() {
        return zone;
    }

    public PageSource pages(boolean temporary) {
        return requireNonNull(temporary ? temp : main);
    }

    /** Call when the statement's outcome depends on the table's rows, unless a cursor is opened on them here. */
    public void noteRead(Table table) {
        if (tracksReads) {
            connection.noteRead(table);
        }
    }

    /** Opens the cursor on the table's rows. */
    public RowCursor open(RowCursor cursor, Table table) {
        noteRead(table);
        if (table.keyIndex() == null) {
            PageSource pages = pages(table.temporary());
            cursor.open(pages, table.rootIn(pages));
        } else {
            StandInTrees.Tree rows = connection.standIns().rows(table, this);
            cursor.open(rows.pages(), rows.root());
        }
        return cursor;
    }

    /** The tree of the table's rows. */
    public StandInTrees.Tree rows(Table table) {
        noteRead(table);
        PageSource pages = pages(table.temporary());
        return table.keyIndex() == null
                ? new StandInTrees.Tree(pages, table.rootIn(pages))
                : connection.standIns().rows(table, this);
    }

    /** Opens the cursor on the companion tree of an index. */
    public KeyCursor open(KeyCursor cursor, Table table, Index index) {
        noteRead(table);
        if (index.companion() != 0) {
            cursor.open(pages(table.temporary()), index.companion());
        } else {
            StandInTrees.Tree keys = connection.standIns().companion(table, index, this);
            cursor.open(keys.pages(), keys.root());
        }
        return cursor;
    }

    /** Counts one step of a loop, and now and then looks whether to stop. */
    public void tick() {
        if (--ticksLeft <= 0) {
            checkAndPace();
        }
    }

    /** A count of the ticks, of which only differences within one run have a meaning. */
    public long steps() {
        return stepsAtCheck - ticksLeft;
    }

    /** A step may take nanoseconds or seconds, so the checks thin out only while the steps prove quick. */
    private void checkAndPace() {
        cancellation.check();
        long time = System.nanoTime();
        boolean quick = ticksBetweenChecks > 0 && time - checkedAt < SLOW_NANOS;
        ticksBetweenChecks = quick ? Math.min(4 * ticksBetweenChecks, MOST_TICKS_BETWEEN_CHECKS) : 2;
        stepsAtCheck += ticksBetweenChecks - ticksLeft;
        ticksLeft = ticksBetweenChecks;
        checkedAt = time;
    }

    /** The same pages, where each read is a step: for walks over whole trees, which know nothing of statements. */
    public PageSource ticking(PageSource pages) {
        return new PageSource() {
            @Override
            public byte[] read(int page) {
                tick();
                return pages.read(page);
            }

            @Override
            public int pageCount() {
                return pages.pageCount();
            }

            @Override
            public Header header() {
                return pages.header();
            }
        };
    }

    public Cancellation cancellation() {
        return cancellation;
    }

    public void checkCancelled() {
        cancellation.check();
    }

    public Instant now() {
        now = now != null ? now : Instant.now();
        return now;
    }
}
