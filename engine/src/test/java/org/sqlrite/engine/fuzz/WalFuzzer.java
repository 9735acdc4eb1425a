package org.sqlrite.engine.fuzz;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import org.sqlrite.engine.io.SimulatedDisk;
import org.sqlrite.engine.pager.Page;

/** Damages a WAL's header and its frames or records, mostly with the checksums made right again, and cuts it short. */
public final class WalFuzzer {
    private static final int HEADER = 32;
    private static final int FRAME = 16 + Page.SIZE;

    private WalFuzzer() {}

    public static void fuzzerTestOneInput(byte[] input) {
        Choices choices = new Choices(input);
        boolean extended = choices.flag();
        Specimen specimen = Specimen.of(extended);
        int uses = choices.below(1 << 24) & choices.below(1 << 24);
        SimulatedDisk disk = Specimen.diskWith(specimen.file());
        byte[] wal = (uses >> 20 & 1) == 0 ? specimen.wal() : specimen.promotingWal();
        disk.put("db-wal", extended ? damageRecords(wal, choices) : damageFrames(wal, choices));
        Specimen.use(disk, uses);
    }

    private static byte[] damageRecords(byte[] wal, Choices choices) {
        List<Integer> records = new ArrayList<>();
        for (int at = HEADER; at < wal.length; at += Page.getInt(wal, at + 4) & Integer.MAX_VALUE) {
            records.add(at);
        }
        int length = wal.length;
        boolean sealed = true;
        while (choices.remain()) {
            int record = choices.among(records);
            int how = choices.below(8);
            switch (how) {
                case 0 -> length = choices.below(wal.length);
                case 1, 2, 3 -> choices.damage(wal, choices.below(wal.length));
                case 4 -> Page.putInt(wal, record + 24, choices.below(64));
                default -> choices.damage(wal, record + choices.below(38));
            }
            sealed &= how != 1;
        }
        int previous = Page.getInt(wal, 28);
        for (int record : sealed ? records : List.<Integer>of()) {
            int size = Math.max(24, Math.min(wal.length - record, Page.getInt(wal, record + 4) & Integer.MAX_VALUE));
            Page.putInt(wal, record + 20, previous);
            CRC32C crc = new CRC32C();
            crc.update(wal, record + 4, size - 4);
            previous = (int) crc.getValue();
            Page.putInt(wal, record, previous);
        }
        return Arrays.copyOf(wal, length);
    }

    private static byte[] damageFrames(byte[] wal, Choices choices) {
        int frames = wal.length / FRAME;
        int length = wal.length;
        boolean sealed = true;
        while (choices.remain()) {
            int frame = HEADER + choices.below(frames) * FRAME;
            int how = choices.below(16);
            switch (how) {
                case 0 -> length = choices.below(wal.length);
                case 1 -> choices.damage(wal, choices.below(HEADER));
                case 2, 3 -> System.arraycopy(wal, HEADER + choices.below(frames) * FRAME, wal, frame, FRAME);
                case 4, 5 -> choices.damage(wal, frame + choices.below(FRAME));
                case 6, 7, 8 -> choices.damage(wal, frame + choices.below(8));
                case 9 -> {
                    Page.putInt(wal, frame + 4, choices.below(choices.flag() ? 64 : Integer.MAX_VALUE));
                    Page.putInt(wal, frame + 36, Page.getInt(wal, frame + 4));
                }
                default -> choices.damage(wal, frame + choices.below(52));
            }
            sealed &= how != 4;
        }
        if (sealed) {
            seal(wal);
        }
        return Arrays.copyOf(wal, length);
    }

    private static void seal(byte[] wal) {
        CRC32C crc = new CRC32C();
        for (int frame = HEADER; frame < wal.length; frame += FRAME) {
            boolean commit = Page.getInt(wal, frame + 4) != 0;
            if (commit) {
                crc.update(wal, frame + 16, 36);
                Page.putInt(wal, frame + 52, (int) crc.getValue());
                crc.reset();
            }
            checksum(wal, frame);
            crc.update(wal, frame, commit ? 0 : FRAME);
        }
    }

    private static void checksum(byte[] wal, int frame) {
        int sum = 0;
        for (int i = 0; i < FRAME; i = i == 11 ? 16 : i + 1) {
            sum = Integer.rotateLeft(sum, 1) + (wal[frame + i] & 0xFF);
        }
        Page.putInt(wal, frame + 12, sum);
    }
}
