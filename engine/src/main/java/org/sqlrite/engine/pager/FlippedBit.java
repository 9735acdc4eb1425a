package org.sqlrite.engine.pager;

/** Finds the one bit whose flipping would explain a wrong CRC-32C. */
final class FlippedBit {
    private static final int POLYNOMIAL = 0x82F63B78;

    private FlippedBit() {}

    /**
     * A CRC is linear, so what a bit adds to it depends only on how far the bit is from the end.
     *
     * @param difference the stored CRC, XORed with that of the bytes as they are
     * @return eight times the byte plus the bit in it, or -1
     */
    static long find(int difference, int length) {
        int effect = 1;
        for (long bit = (long) Byte.SIZE * length - 1; bit >= 0; bit--) {
            effect = effect >>> 1 ^ ((effect & 1) == 0 ? 0 : POLYNOMIAL);
            if (effect == difference) {
                return bit;
            }
        }
        return -1;
    }
}
