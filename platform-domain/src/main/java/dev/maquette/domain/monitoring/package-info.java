/** What the operator can watch: the request or job that a thread works on, its trace, and the metrics. */
package dev.maquette.domain.monitoring;
