package dev.maquette.domain.asset;

import java.util.List;

/** A window on a list of assets. Unless the total is exact, at least that many match, and more than were listed. */
public record AssetPage(List<AssetCard> assets, long total, boolean totalExact, int limit, int offset) {
    public static final String TOTAL_EXACT =
            "False when `total` is only a lower bound, which takes over 1,000 public ones.";
}
