/**
 * Hands logs, metrics, probes and traces to the operator's tools.
 * The Prometheus client and the OpenTelemetry SDK are loaded only where a setting asks for them.
 */
package dev.maquette.storage.monitoring;
