/** {@code maquette doctor}: tries everything that an instance depends on, and says how to mend what fails. */
package dev.maquette.launcher.doctor;
