package dev.maquette.api.idempotency;

import dev.maquette.domain.access.Caller;
import dev.maquette.domain.job.Wait;

/** A controller that can answer for a creating request whose server died between its commit and its answer. */
public interface RecoversAnswers {

    /** Gives the body that the creating routes give, for the resource as it is now. */
    Object recover(Caller caller, String createdId, Wait wait);
}
