/** Gives each request an id, a span, a line in the log and its place in the metrics. */
package dev.maquette.api.monitoring;
