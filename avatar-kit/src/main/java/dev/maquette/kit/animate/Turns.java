package dev.maquette.kit.animate;

import org.joml.Matrix4fc;
import org.joml.Quaternionf;
import org.joml.Quaternionfc;
import org.joml.Vector3f;
import org.joml.Vector3fc;

/** Rotations that stay finite, whatever they are made from. */
final class Turns {
    static final Vector3fc X = new Vector3f(1, 0, 0);
    static final Vector3fc Y = new Vector3f(0, 1, 0);
    static final Vector3fc Z = new Vector3f(0, 0, 1);

    private Turns() {}

    static float radians(double degrees) {
        return (float) Math.toRadians(degrees);
    }

    /** Degrees: pitch tips the top forward, yaw turns the front to the left (+X), roll tips the top to the right. */
    static Quaternionf euler(double pitch, double yaw, double roll) {
        return new Quaternionf().rotationYXZ(radians(yaw), radians(pitch), radians(roll));
    }

    /** The shortest turn from one direction to another; none when either has no length. */
    static Quaternionf arc(Vector3fc from, Vector3fc to) {
        Quaternionf turn = new Quaternionf().rotationTo(from, to);
        return turn.normalize().isFinite() ? turn : turn.identity();
    }

    /** Takes one direction to another exactly, and a second as near to its goal as that allows. */
    static Quaternionf align(Vector3fc from, Vector3fc fromSecond, Vector3fc to, Vector3fc toSecond) {
        Quaternionf swing = arc(from, to);
        Vector3f axis = to.normalize(new Vector3f());
        Vector3f second = across(swing.transform(fromSecond, new Vector3f()), axis);
        Vector3f goal = across(toSecond, axis);
        float twist = (float) Math.atan2(second.cross(goal, new Vector3f()).dot(axis), second.dot(goal));
        return Float.isFinite(twist) ? swing.premul(new Quaternionf().rotationAxis(twist, axis)) : swing;
    }

    /** The part of a vector that is square to a unit axis. */
    static Vector3f across(Vector3fc vector, Vector3fc axis) {
        return new Vector3f(vector).fma(-vector.dot(axis), axis);
    }

    /** How far a rotation turns about a unit axis, in radians from -pi to pi. */
    static float twist(Quaternionfc turn, Vector3fc axis) {
        float along = axis.dot(turn.x(), turn.y(), turn.z());
        return (float) (2 * Math.atan2(turn.w() < 0 ? -along : along, Math.abs(turn.w())));
    }

    /** The rotation of a matrix that may also scale. */
    static Quaternionf of(Matrix4fc matrix) {
        Quaternionf turn = matrix.getUnnormalizedRotation(new Quaternionf()).normalize();
        return turn.isFinite() ? turn : turn.identity();
    }

    /** The same rotation for the other side of the body. */
    static Quaternionf mirror(Quaternionfc turn) {
        return new Quaternionf(turn.x(), -turn.y(), -turn.z(), turn.w());
    }

    /** A turn that is given in the axes of something that faces a certain way, in the axes around it. */
    static Quaternionf within(Quaternionfc facing, Quaternionfc turn) {
        return new Quaternionf(facing).mul(turn).mul(inverse(facing));
    }

    static Quaternionf inverse(Quaternionfc turn) {
        return turn.conjugate(new Quaternionf());
    }
}
