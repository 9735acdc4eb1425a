package org.sqlrite.engine.pager;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import org.junit.jupiter.api.Test;

class FrameTest {
    /** Long runs of high bytes make the carries that the quick way must not lose. */
    @Test
    void theChecksumIsThatOfOneByteAtATime() {
        Random random = new Random(1);
        byte[] frame = new byte[Frame.SIZE];
        for (int round = 0; round < 3000; round++) {
            byte[] common = {0, 1, (byte) 0xFF, (byte) random.nextInt()};
            for (int at = 0; at < frame.length; ) {
                byte next = common[random.nextInt(common.length)];
                for (int run = 1 + random.nextInt(1 << random.nextInt(7)); run > 0 && at < frame.length; run--) {
                    frame[at++] = next;
                }
            }
            int expected = 0;
            for (int at = 0; at < frame.length; at++) {
                boolean summed = at < Frame.CHECKSUM || at >= Frame.BODY;
                expected = summed ? Integer.rotateLeft(expected, 1) + (frame[at] & 0xFF) : expected;
            }
            assertEquals(expected, Frame.checksum(frame, 0), "round " + round);
        }
    }
}
