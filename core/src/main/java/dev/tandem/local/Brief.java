package dev.tandem.local;

import static org.apiguardian.api.API.Status.INTERNAL;

import com.google.protobuf.ByteString;
import org.apiguardian.api.API;

/**
 * What an agent is seeded with in place of the constraints on its variable, where messages are not
 * to follow their scopes. The links must join all the variables of each constraint, however
 * indirectly.
 *
 * @param neighbors the agents that it has links to, in rising order; each has a link back
 * @param content its part of the problem, in a form that only its algorithm reads
 */
@API(status = INTERNAL)
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Brief(int[] neighbors, ByteString content) {}
