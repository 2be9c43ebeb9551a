/** Where the user was when the app locked. Meanwhile it is sealed in the keyring, since it names folders and files. */
import { join } from 'node:path'
import { z } from 'zod'
import type { Engine, Session } from '../../main/engine/api.ts'
import { type OpenVault, type Place, placeSchema } from '../../shared/ipc/app.ts'
import { foldersAmong } from './drives.ts'
import { idAt } from './locate.ts'

const NAME = 'way back'
const wayBackSchema = z.object({ vaultId: z.string(), path: z.string(), place: placeSchema })

export class WayBack {
  #place: Place = {}
  /** A new start of the app begins at the list of vaults. */
  #isSealed = false

  note(place: Place): void {
    this.#place = { ...this.#place, ...place }
  }

  forget(): void {
    this.#place = {}
  }

  seal(session: Session, open: OpenVault | undefined): void {
    const place = this.#place
    this.forget()
    session.putOnDesk(NAME, open && { vaultId: open.vaultId, path: open.path, place })
    this.#isSealed = true
  }

  /** Undefined also if the vault is no longer in its folder. */
  async take(engine: Engine, session: Session): Promise<{ path: string; place: Place } | undefined> {
    const way = this.#isSealed ? wayBackSchema.safeParse(session.fromDesk(NAME)).data : undefined
    this.#isSealed = false
    // The probe gives up on a drive that hangs, which must not keep the app locked.
    const isThere = way && (await foldersAmong([join(way.path, 'roots')])).length > 0
    return isThere && (await idAt(engine, way.path)) === way.vaultId ? way : undefined
  }
}
